// The residues around a local alignment that its whole domain may reach. Which domains are reported is known only
// when the sequences are gone, so every domain takes these along: never more than the model's length allows.
import type { Hmmer3Model } from '../model/model.js';
import { HMMER3_ALPHABETS } from '../sequences/hmmer3-alphabets.js';
import type { ScoredDomain } from './records.js';

/** Room for inserts among the nodes that the local alignment leaves out, and for an end that it has misplaced. */
const RESIDUES_PER_NODE = 2;
const SPARE_RESIDUES = 50;

const reach = (nodes: number): number => RESIDUES_PER_NODE * nodes + SPARE_RESIDUES;

export function withFlanks(domains: ScoredDomain[], model: Hmmer3Model, sequence: Uint8Array): ScoredDomain[] {
  const { codes, symbols } = HMMER3_ALPHABETS[model.hmmer3.alphabet];
  const spell = (start: number, end: number): string =>
    Buffer.from(sequence.subarray(Math.max(start, 0), end).map((byte) => symbols.charCodeAt(codes[byte])))
      .toString('latin1');
  return domains.map((domain) => {
    const { sequenceFrom, sequenceTo, modelFrom, modelTo } = domain;
    const before = spell(sequenceFrom - 1 - reach(modelFrom - 1), sequenceFrom - 1);
    return { ...domain, flanks: [before, spell(sequenceTo, sequenceTo + reach(model.length - modelTo))] };
  });
}
