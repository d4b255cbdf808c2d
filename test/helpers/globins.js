import { Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { loadModels } from 'hmmstream';
import { fixture, fixturePath } from './files.js';

export const GLOBIN_MODELS = await loadModels(fixturePath('globin-hmmer.hmm'));

/** The thresholds and the hits of `hmm2search -E 1e-45 globin-hmmer.hmm proteins.fa`. */
export const STRICT = { thresholds: { evalue: 1e-45 } };
export const STRICT_HITS = ['HBB_HUMAN', 'HBB_HORSE', 'HBA_HUMAN', 'HBA_HORSE', 'MYG_PHYCA'];

/** Options with which hits leave as they are found. */
export const AS_FOUND = { thresholds: { databaseSize: 1000 }, rank: false, threads: 1 };

export const namesOf = (hits) => hits.map(({ sequence }) => sequence.name);

/** FASTA that never ends. */
export function endlessGlobins() {
  const globins = fixture('globins.fa');
  async function* chunks() {
    for (;;) yield await turn(globins);
  }
  return Readable.from(chunks(), { objectMode: false });
}

/** Settles once the stream has closed, with or without an error. */
export const closing = (stream) => stream.closed || new Promise((resolve) => stream.once('close', resolve));
