// The tagged lines above the body of an ASCII model.
import { HmmstreamError } from '../../base/errors.js';
import { toProbability } from '../../model/arithmetic.js';
import { allocateNodes, type Model } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { CUTOFF_ORDER, specialMoves } from './layout.js';
import { checkHeader, checkLength, demand } from './validate.js';

const { fround } = Math;

/** A score of 30 bits would take a null probability under one in a billion; past it, sums could overflow. */
const HIGHEST_SCORE = 30_000;
const VALUE_COLUMN = 6;

/** The probabilities of the first `count` fields, or undefined if they are not scores. */
export function parseProbabilities(text: string, count: number, baseline = 1): number[] | undefined {
  const scores = text.split(/\s+/, count).map((field) => (field === '*' ? -Infinity : parseInt(field)));
  const areScores = scores.length === count && scores.every((score) => score <= HIGHEST_SCORE);
  return areScores ? scores.map((score) => toProbability(score, baseline)) : undefined;
}

export class Header {
  readonly tags = new Map<string, string>();
  readonly commands: string[] = [];
  readonly #lines = new Map<string, number>();

  add(text: string, lineNumber: number): void {
    const [tag] = text.split(/\s/, 1);
    const isAligned = text.slice(tag.length, VALUE_COLUMN).trim() === '' && tag.length < VALUE_COLUMN;
    const value = isAligned ? text.slice(VALUE_COLUMN).trimEnd() : text.slice(tag.length).trim();
    if (tag === 'COM') this.commands.push(value);
    else if (/^[A-Z]{2,5}$/.test(tag)) this.tags.set(tag, value);
    if (this.tags.has(tag)) this.#lines.set(tag, lineNumber);
    // An absurd length is refused at its own line.
    if (tag === 'LENG') checkLength(parseInt(value));
  }

  get name(): string | undefined {
    return this.tags.get('NAME')?.trim();
  }

  flag(tag: string): boolean {
    return /^\s*y/i.test(this.tags.get(tag) ?? '');
  }

  required(tag: string): string {
    const value = this.tags.get(tag)?.trim();
    demand(value, `the model has no ${tag} line`);
    return value;
  }

  refuse(tag: string, need: string): never {
    throw new HmmstreamError('format', `${tag} needs ${need}`, { line: this.#lines.get(tag) });
  }

  /** Two numbers; a lone one serves as both. */
  pair(tag: string): [number, number] {
    const [first, second = first] = this.required(tag).split(/\s+/, 2).map(parseFloat);
    return Number.isFinite(first + second) ? [fround(first), fround(second)] : this.refuse(tag, 'two numbers');
  }

  probabilities(tag: string, count: number, baseline = 1): number[] {
    return parseProbabilities(this.required(tag), count, baseline) ?? this.refuse(tag, `${count} scores`);
  }
}

/** The model that a HMMER 2 header describes, with its nodes still zero and its null emissions not yet normalised. */
export function modelFromHeader(header: Header): Model {
  const { tags } = header;
  const name = header.required('NAME');
  const length = parseInt(header.required('LENG'));
  const alphabet = header.required('ALPH').toLowerCase();
  if (alphabet !== 'amino' && alphabet !== 'nucleic') return header.refuse('ALPH', 'to be Amino or Nucleic');
  const { size } = ALPHABETS[alphabet];
  const [loop, leave] = header.probabilities('NULT', 2);
  const model: Model = {
    name,
    alphabet,
    length,
    ...allocateNodes(alphabet, length),
    beginDelete: 0,
    special: specialMoves(header.probabilities('XT', 8)),
    background: Float32Array.from(header.probabilities('NULE', size, fround(1 / size))),
    nullLoop: fround(loop / fround(loop + leave)),
    cutoffs: {},
    commands: header.commands,
    sequenceCount: parseInt(tags.get('NSEQ') ?? '') | 0,
    date: tags.get('DATE') ?? '',
    checksum: parseInt(tags.get('CKSUM') ?? '') | 0,
  };
  if (tags.has('ACC')) model.accession = tags.get('ACC')?.trim();
  if (tags.has('DESC')) model.description = tags.get('DESC');
  if (header.flag('MAP')) model.map = new Int32Array(length);
  if (tags.has('EVD')) {
    const [mu, lambda] = header.pair('EVD');
    model.calibration = { mu, lambda };
  }
  for (const cutoff of CUTOFF_ORDER.filter((candidate) => tags.has(candidate.toUpperCase()))) {
    const [sequence, domain] = header.pair(cutoff.toUpperCase());
    model.cutoffs[cutoff] = { sequence, domain };
  }
  checkHeader(model);
  return model;
}
