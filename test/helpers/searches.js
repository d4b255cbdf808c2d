// Searches of the fixtures, and the form in which reports are compared with HMMER 2's.
import { annotateEValues, correctNull2, loadModels, rank, readSequences, score, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { fixture, fixturePath } from './files.js';

export const globin = await loadModels(fixturePath('globin-hmmer.hmm'));
export const globinParts = await loadModels(fixturePath('globin-parts.hmm'));
export const proteins = (await collect(feed(fixture('proteins.fa')), readSequences())).flatMap(unpackBatch);

export const ofType = (records, type) => records.filter((record) => record.type === type);

export function comparisonRecords(models = globin, options = {}, sequences = proteins) {
  return collect(sequences, score(models, options), correctNull2());
}

export async function hitRecords(...search) {
  return collect(await comparisonRecords(...search), annotateEValues());
}

export async function rankedRecords(...search) {
  return collect(await hitRecords(...search), rank());
}

/** Drops the banner and the lines in which hmmstream differs on purpose (docs/hmmer2.md). */
export function comparable(report, { histogram = false } = {}) {
  const body = report.slice(report.indexOf('HMM file:')).replace(/^ *(Total memory|P\(chi-square\)).*\n/gm, '');
  return histogram ? body : body.replace(/^Histogram of all scores:\n[^]*?(?=^Total sequences)/m, '');
}

/** The rows of a report's domain tables. */
export function domainRows(report) {
  const ROW = /^(\S+) +(\d+)\/(\d+) +(\d+) +(\d+) \S\S +(\d+) +(\d+) \S\S +(\S+) +(\S+)$/gm;
  return [...report.matchAll(ROW)].map(([, name, number, count, from, to, modelFrom, modelTo, bits, evalue]) => ({
    name, number, count, from, to, modelFrom, modelTo, bits, evalue,
  }));
}
