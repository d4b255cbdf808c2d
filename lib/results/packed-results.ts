// Comparisons as bytes, each with its scores after the composition correction, which a later stage may ask for.
//
// A body is numbers and then text, padded to a whole number of words. The numbers are its size, its text's size, the
// comparison's own, and each domain's. The text is each domain's rows, and last JSON for the sequence and what is rare.
import { asBuffer } from '../base/bytes.js';
import { addFilterRow, noFilterCounts } from './filter-counts.js';
import type { Comparison, ScoredDomain, SequenceDone, SequenceInfo } from './records.js';

/** Consecutive results of a search. It can be posted between threads. */
export interface PackedResults {
  /** The comparisons' bodies end to end, and the true index of each one's sequence. */
  bodies: Uint8Array;
  indexes: Float64Array;
  isCorrected: boolean;
  /** When grouping by sequence: every sequence, with the index of the first and a row of filter counts for each. */
  sequences?: { bodies: Uint8Array; firstIndex: number; filterCounts?: Float64Array };
  /** Leaves out the sequences without a comparison, which are nearly all and give only a summary. */
  isSparse?: boolean;
}

const WORD = Float64Array.BYTES_PER_ELEMENT;
/** The most words of a comparison, and of each domain. */
const MOST_WORDS = { comparison: 20, domain: 16 };
const [LEAST_ROOM, MOST_SPARE] = [2 ** 16, 2 ** 21];
/** Stands for a field that the engine does not give. */
const ABSENT = NaN;

type Rare = Pick<Comparison, 'duplicate'> & { domains: Pick<ScoredDomain, 'background' | 'flanks'>[] };

function rareFields({ duplicate, domains }: Comparison): Rare | undefined {
  if (!duplicate && !domains[0].background && !domains[0].flanks) return undefined;
  return { duplicate, domains: domains.map(({ background, flanks }) => ({ background, flanks })) };
}

/** The room of the writer that finished last. */
let spareWords = new Float64Array(0);

export class BodyWriter {
  #words = spareWords;
  #bytes = asBuffer(this.#words);
  #end = 0;

  constructor() {
    spareWords = new Float64Array(0);
  }

  /** Returns the body's length in bytes. */
  add(comparison: Comparison, corrected: Comparison): number {
    const { sequence, domains, counts, raw } = comparison;
    let text = '';
    for (const { states, residues, posteriors = '' } of domains) text += states + residues + posteriors;
    const rare = rareFields(comparison);
    text += JSON.stringify(rare ? [sequence, rare] : [sequence]);
    const words = this.#roomFor(MOST_WORDS.comparison + MOST_WORDS.domain * domains.length + (text.length >> 1));

    const start = this.#end;
    let at = start + 2;
    words[at++] = comparison.modelIndex;
    words[at++] = domains.length;
    words[at++] = comparison.score;
    words[at++] = comparison.null2 ?? ABSENT;
    words[at++] = corrected.score;
    words[at++] = corrected.null2 ?? ABSENT;
    words[at++] = counts?.regions ?? ABSENT;
    if (counts) {
      words[at++] = counts.expected;
      words[at++] = counts.clustered;
      words[at++] = counts.overlaps;
      words[at++] = counts.envelopes;
      words[at++] = counts.domains;
    }
    words[at++] = raw?.length ?? 0;
    for (const pair of raw ?? []) {
      words[at++] = pair[0];
      words[at++] = pair[1];
    }
    for (let place = 0; place < domains.length; place++) {
      const domain = domains[place];
      words[at++] = domain.sequenceFrom;
      words[at++] = domain.sequenceTo;
      words[at++] = domain.modelFrom;
      words[at++] = domain.modelTo;
      words[at++] = domain.states.length;
      words[at++] = domain.residues.length;
      words[at++] = domain.score;
      words[at++] = domain.null2;
      words[at++] = corrected.domains[place].score;
      words[at++] = corrected.domains[place].null2;
      words[at++] = domain.envelopeFrom ?? ABSENT;
      if (domain.envelopeFrom === undefined) continue;
      words[at++] = domain.envelopeTo as number;
      words[at++] = (domain.posteriors as string).length;
      words[at++] = domain.accuracy as number;
    }
    const textBytes = words[start + 1] = this.#bytes.write(text, WORD * at);
    this.#end = at + Math.ceil(textBytes / WORD);
    return WORD * (words[start] = this.#end - start);
  }

  /** The bodies, in a buffer of their own. */
  finish(): Uint8Array {
    if (this.#words.byteLength <= MOST_SPARE) spareWords = this.#words;
    return new Uint8Array(this.#words.buffer.slice(0, WORD * this.#end));
  }

  #roomFor(words: number): Float64Array {
    if (this.#end + words <= this.#words.length) return this.#words;
    const larger = new Float64Array(Math.max(2 * (this.#end + words), LEAST_ROOM / WORD));
    larger.set(this.#words);
    this.#bytes = asBuffer(larger);
    return this.#words = larger;
  }
}

/** Most positions are small integers, which V8 keeps without an allocation only if it is shown that they are. */
const integer = (value: number): number => (value < 2 ** 30 ? value | 0 : value);

function readComparison(words: Float64Array, bytes: Buffer, start: number, isCorrected: boolean): Comparison {
  const textStart = WORD * (start + words[start] - Math.ceil(words[start + 1] / WORD));
  const text = bytes.toString('utf8', textStart, textStart + words[start + 1]);
  const chosen = isCorrected ? 2 : 0;
  const [score, null2] = [words[start + 4 + chosen], words[start + 5 + chosen]];
  let at = start + 8;
  const regions = words[at++];
  const counts = !Number.isNaN(regions) && {
    expected: words[at++], regions: regions | 0, clustered: words[at++] | 0, overlaps: words[at++] | 0,
    envelopes: words[at++] | 0, domains: words[at++] | 0,
  };
  const raw: Comparison['raw'] = [];
  for (let left = words[at++]; left > 0; left--) raw.push([words[at++], words[at++]]);

  const domains: ScoredDomain[] = [];
  let read = 0;
  for (let left = words[start + 3]; left > 0; left--, at += 11) {
    const domain: ScoredDomain = {
      sequenceFrom: integer(words[at]), sequenceTo: integer(words[at + 1]),
      modelFrom: words[at + 2] | 0, modelTo: words[at + 3] | 0,
      states: text.slice(read, read += words[at + 4]), residues: text.slice(read, read += words[at + 5]),
      score: words[at + 6 + chosen], null2: words[at + 7 + chosen],
    };
    domains.push(domain);
    if (Number.isNaN(words[at + 10])) continue;
    domain.envelopeFrom = integer(words[at + 10]);
    domain.envelopeTo = integer(words[at + 11]);
    domain.posteriors = text.slice(read, read += words[at + 12]);
    domain.accuracy = words[at + 13];
    at += 3;
  }

  const parsed = JSON.parse(text.slice(read)) as [SequenceInfo, Rare?];
  const [modelIndex, sequence, rare] = [words[start + 2] | 0, parsed[0], parsed[1]];
  const comparison: Comparison = Number.isNaN(null2)
    ? { type: 'comparison', modelIndex, sequence, score, domains }
    : { type: 'comparison', modelIndex, sequence, score, null2, domains };
  if (counts) comparison.counts = counts;
  if (raw.length > 0) comparison.raw = raw;
  if (rare?.duplicate) comparison.duplicate = true;
  rare?.domains.forEach((fields, place) => Object.assign(domains[place], fields));
  return comparison;
}

/** Each ends in a comma, so that any run of them can be parsed at once. */
export const sequenceBody = (sequence: SequenceInfo): string => `${JSON.stringify(sequence)}\n`;

export function* unpackResults(
  { bodies, indexes, isCorrected, sequences, isSparse }: PackedResults,
): Generator<Comparison | SequenceDone> {
  const bytes = asBuffer(bodies.byteOffset % WORD === 0 ? bodies : new Uint8Array(bodies));
  const words = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / WORD);
  let [next, start] = [0, 0];
  function take(): Comparison {
    const comparison = readComparison(words, bytes, start, isCorrected);
    comparison.sequence.index = integer(indexes[next++]);
    start += words[start] | 0;
    return comparison;
  }
  if (!sequences) {
    while (next < indexes.length) yield take();
    return;
  }
  const lines = asBuffer(sequences.bodies).toString().split('\n');
  for (let row = 0; row < lines.length - 1; row++) {
    if (isSparse && indexes[next] !== sequences.firstIndex + row) continue;
    const sequence = JSON.parse(lines[row]) as SequenceInfo;
    sequence.index = sequences.firstIndex + row;
    while (indexes[next] === sequence.index) {
      const comparison = take();
      if (comparison.sequence.residues) sequence.residues = comparison.sequence.residues;
      // A comparison of long targets tells its own strand.
      yield comparison.sequence.origin && !sequence.origin ? comparison : Object.assign(comparison, { sequence });
    }
    const filters = sequences.filterCounts && noFilterCounts();
    if (filters) addFilterRow(filters, sequences.filterCounts as Float64Array, row);
    yield { type: 'sequence-done', sequence, ...(filters && { filters }) };
  }
}
