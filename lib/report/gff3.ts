// Hits as the features of GFF3 (github.com/The-Sequence-Ontology/Specifications), one for each domain.
import { fixed, general } from '../base/numbers.js';
import type { Model } from '../model/model.js';
import type { DomainPath } from '../model/path.js';
import type { Domain, Hit } from '../results/records.js';
import type { Span } from '../sequences/batch.js';
import { dnaSpans, spanLength } from '../sequences/origin.js';
import { prodigalOrigin } from '../sequences/prodigal.js';

type BareHit = Omit<Hit, 'type'>;

export const GFF3_HEADER = '##gff-version 3\n';

const RESERVED_IN_NAMES = /[^a-zA-Z0-9.:^*$@!+_?|-]/gu;
// eslint-disable-next-line no-control-regex
const RESERVED_IN_VALUES = /[\x00-\x1f\x7f-\x9f\u2028\u2029%;=&,]/g;

const percentEncoded = (character: string): string =>
  Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');

/** An attribute may not be empty, so one without a value is left out. */
function attributes(values: Record<string, string | number | boolean | null | undefined>): string {
  return Object.entries(values).map(([tag, value]) => [tag, String(value ?? '').trim()]).filter(([, text]) => text)
    .map(([tag, text]) => `${tag}=${text.replace(RESERVED_IN_VALUES, percentEncoded)}`).join(';');
}

/** The local pieces of a whole domain are one feature, for which the best of them stands. */
export function featuredDomains({ domains }: BareHit): Domain[] {
  const best = new Map<string | Domain, Domain>();
  for (const domain of domains) {
    const key = domain.whole ? `${domain.whole.sequenceFrom}-${domain.whole.sequenceTo}` : domain;
    if (!best.has(key) || domain.score > (best.get(key) as Domain).score) best.set(key, domain);
  }
  return [...best.values()];
}

/**
 * The first and last node on each span, which share the path's nodes among them. A codon that an intron splits goes
 * with its middle base, and deleted nodes with the residue before them. A span with no node takes the one before.
 */
function nodesOfSpans(path: DomainPath, spans: readonly Omit<Span, 'strand'>[]): [number, number][] {
  const { modelFrom, modelTo, states } = path;
  let [bases, residues, step, node] = [0, 0, 0, modelFrom - 1];
  return spans.map((span, at) => {
    const first = node + 1;
    bases += spanLength(span);
    if (at === spans.length - 1) return [Math.min(first, modelTo), modelTo];
    for (; step < states.length && (states[step] === 'D' || 3 * residues + 2 <= bases); step++) {
      if (states[step] !== 'D') residues++;
      if (states[step] !== 'I') node++;
    }
    const last = Math.max(node, modelFrom);
    return [Math.min(first, last), last];
  });
}

/**
 * The lines of one feature. On DNA it has one for each exon that it touches, and one on each side of a circle's
 * origin; they share their ID. A bare hit comes without its `model`.
 */
export function gff3Feature(hit: BareHit, domain: Domain, number: number, model?: Model): string {
  const { name, seqid, description, origin } = hit.sequence;
  const path = domain.whole ?? domain;
  const { sequenceFrom, sequenceTo } = path;
  const isStrand = origin !== undefined && origin.frame === undefined && !origin.cds;
  const isNucleic = isStrand || model?.alphabet === 'nucleic';
  const spans = origin
    ? dnaSpans(origin, sequenceFrom, sequenceTo)
    : [{ strand: isNucleic ? '+' : '.', from: sequenceFrom, to: sequenceTo }];

  const landmark = (origin?.cds?.dnaName ?? seqid ?? name).replace(RESERVED_IN_NAMES, percentEncoded) || 'unnamed';
  const target = hit.model.name.replace(RESERVED_IN_NAMES, percentEncoded);
  const details = attributes({
    Name: hit.model.name,
    Note: hit.model.description ?? model?.description,
    sample: hit.sequence.sample,
    model_accession: hit.model.accession,
    clan: hit.clan,
    copies: hit.copies,
    bit_score: fixed(domain.score, 1),
    included: domain.included,
    fragment: domain.whole?.fragment,
    locus_tag: origin?.cds && name,
    // Prodigal describes a protein by its place.
    [origin?.cds && !prodigalOrigin(hit.sequence) ? 'product' : 'description']: description,
  });
  const nodes = nodesOfSpans(path, spans);
  return spans.map(({ strand, from, to }, at) => `${[
    landmark, 'hmmstream', isNucleic ? 'nucleotide_match' : 'protein_match', from, to, general(domain.evalue, 2),
    strand, '.', `ID=match${number};Target=${target} ${nodes[at].join(' ')};${details}`,
  ].join('\t')}\n`).join('');
}
