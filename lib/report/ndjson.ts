// A hit as one line of JSON. The keys are the TSV's column names, and text is kept as it was given.
import type { AlignedHit } from '../results/records.js';
import type { Origin } from '../sequences/batch.js';
import { dnaPlace } from '../sequences/origin.js';
import { dnaNameOf, readingFrameOf } from './tsv.js';

/** JSON.stringify leaves these as they are, and a terminal or a line reader may act on them. */
const UNESCAPED_CONTROLS = /[\x7f-\x9f\u2028\u2029]/g;
const escape = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Further digits of a score or a probability would be the noise of single precision. */
const thousandths = (value: number): number => Math.round(value * 1000) / 1000;

type AlignedDomain = AlignedHit['domains'][number];

function describeWhole({ whole, wholeAlignment }: AlignedDomain, origin?: Origin): object | undefined {
  const dna = whole && origin && dnaPlace(origin, whole.sequenceFrom, whole.sequenceTo);
  return whole && {
    whole_from: whole.sequenceFrom,
    whole_to: whole.sequenceTo,
    whole_hmm_from: whole.modelFrom,
    whole_hmm_to: whole.modelTo,
    whole_dna_from: dna?.from,
    whole_dna_to: dna?.to,
    whole_score: thousandths(whole.score),
    fragment: whole.fragment,
    whole_alignment: wholeAlignment,
  };
}

function describeDomain({ sequence: { origin } }: AlignedHit, domain: AlignedDomain): object {
  const dna = origin && dnaPlace(origin, domain.sequenceFrom, domain.sequenceTo);
  return {
    domain: domain.number,
    seq_from: domain.sequenceFrom,
    seq_to: domain.sequenceTo,
    hmm_from: domain.modelFrom,
    hmm_to: domain.modelTo,
    dna_from: dna?.from,
    dna_to: dna?.to,
    score: thousandths(domain.score),
    evalue: domain.evalue,
    null2: thousandths(domain.null2),
    env_from: domain.envelopeFrom,
    env_to: domain.envelopeTo,
    conditional_evalue: domain.conditionalEvalue,
    accuracy: domain.accuracy && thousandths(domain.accuracy),
    included: domain.included,
    alignment: domain.alignment,
    ...describeWhole(domain, origin),
  };
}

function describeAnnotation({ sequence, model, cutoff }: AlignedHit): object {
  const [orf = null, from = null, to = null] = readingFrameOf(sequence);
  return {
    model_description: model.description ?? null,
    cutoff_source: cutoff?.source ?? null,
    cutoff: cutoff?.score ?? cutoff?.evalue ?? null,
    domain_cutoff: cutoff?.domainScore ?? null,
    protein_id: sequence.proteinId ?? null,
    locus_tag: sequence.locusTag ?? null,
    orf,
    orf_from: from,
    orf_to: to,
  };
}

export function ndjsonLine(hit: AlignedHit): string {
  const { sequence, model } = hit;
  const json = JSON.stringify({
    sample: sequence.sample,
    sequence: sequence.name,
    accession: sequence.accession ?? null,
    description: sequence.description ?? null,
    seq_length: sequence.length,
    ...(sequence.origin && { strand: sequence.origin.strand, frame: sequence.origin.frame ?? null }),
    dna_name: dnaNameOf(sequence),
    model: model.name,
    model_accession: model.accession ?? null,
    clan: hit.clan,
    hmm_length: model.length,
    score: thousandths(hit.score),
    evalue: hit.evalue,
    null2: hit.null2 && thousandths(hit.null2),
    included: hit.included,
    ...((sequence.sample ?? hit.cutoff) && describeAnnotation(hit)),
    copies: hit.copies,
    domain_count: hit.domainCount,
    domains: hit.domains.map((domain) => describeDomain(hit, domain)),
  });
  return `${json.replace(UNESCAPED_CONTROLS, escape)}\n`;
}
