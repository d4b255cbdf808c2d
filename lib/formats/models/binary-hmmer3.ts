// A HMMER 3 binary model, as in the `.h3m` of a pressed library: in formats 3/a to 3/f.
import {
  allocateCore, consensusOf, type CoreArrays, type Hmmer3Parameters, type ScoreStatistics, splitCore,
} from '../../model/hmmer3-parameters.js';
import { type Calibration, type Hmmer3Model, MD, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS, type Hmmer3AlphabetName } from '../../sequences/hmmer3-alphabets.js';
import { areProbabilities, type FieldReader, FieldWriter, type Reading } from './binary-fields.js';
import { CUTOFF_ORDER, FLAGS as HMMER2_FLAGS, flagsOf, HMMER3_ALPHABET_CODES, STATISTICS_ORDER } from './layout.js';
import { HMMER3_MAGIC } from './signature.js';
import { checkLength, demand, hasNoEmptyRow, ZEROED } from './validate.js';

const { description, reference, structure, calibration: statistics, map, accession, ga, tc, nc } = HMMER2_FLAGS;
const FLAGS = {
  description, reference, structure, statistics, map, accession, ga, tc, nc,
  accessibility: 0x2000, composition: 0x4000, checksum: 0x8000, consensus: 0x10000, mask: 0x20000,
};
/** The annotations of a character per node, in file order. */
const MARKS = ['reference', 'mask', 'consensus', 'structure', 'accessibility'] as const;
/** Stands for a statistic or a cutoff that the model lacks. */
const UNSET = -99_999;
/** The magic number, the flags, the length and the alphabet. */
const HEAD_WORDS = 4;
/** A float whose high byte is zero lies below this. No share of a composition does, since inserts give each some. */
const LEAST_FLOAT = 2 ** -125;

/** The six numbers of the statistics, as every pressed file has them. */
export function statisticsFields({ statistics: fits }: Hmmer3Parameters): number[] {
  return STATISTICS_ORDER.flatMap((kind) => [fits?.[kind].mu ?? UNSET, fits?.[kind].lambda ?? UNSET]);
}

/** Likewise of the cutoffs. */
export function cutoffFields({ cutoffs }: Hmmer3Parameters): number[] {
  return CUTOFF_ORDER.flatMap((name) => [cutoffs[name]?.sequence ?? UNSET, cutoffs[name]?.domain ?? UNSET]);
}

/** An annotation as it is stored: a space, the nodes and a NUL. */
export function markField(marks: string, length: number): Buffer {
  return Buffer.from(` ${marks.padEnd(length).slice(0, length)}\0`, 'latin1');
}

/** Undefined unless each has a finite location and a positive slope. */
export function parseStatistics(values: ArrayLike<number>): ScoreStatistics | undefined {
  for (let at = 0; at < 6; at += 2) {
    if (!Number.isFinite(values[at] + values[at + 1]) || values[at + 1] <= 0) return undefined;
  }
  const fit = (at: number): Calibration => ({ mu: values[at], lambda: values[at + 1] });
  return { msv: fit(0), viterbi: fit(2), forward: fit(4) };
}

function alphabetOfCode(code: number): Hmmer3AlphabetName | undefined {
  return (Object.keys(HMMER3_ALPHABETS) as Hmmer3AlphabetName[]).find((name) => HMMER3_ALPHABET_CODES[name] === code);
}

function* readStatistics(fields: FieldReader, version: string): Reading<ScoreStatistics | undefined> {
  if (version !== 'a') return parseStatistics(yield* fields.floats(6));
  const [lambda, mu, tau] = yield* fields.floats(3);
  return parseStatistics([mu, lambda, mu, lambda, tau, lambda]);
}

function* readCutoffs(fields: FieldReader, flags: number): Reading<Hmmer3Parameters['cutoffs']> {
  const values = yield* fields.floats(6);
  // Without a composition these end the record, and zeros in place of the last UNSET are the only sign of damage.
  demand(flags & (FLAGS.composition | FLAGS.nc) || Math.abs(values[5]) >= LEAST_FLOAT, ZEROED);
  return Object.fromEntries(CUTOFF_ORDER
    .map((name, at) => [name, { sequence: values[2 * at], domain: values[2 * at + 1] }] as const)
    .filter(([name, { sequence, domain }]) => flags & FLAGS[name] && Number.isFinite(sequence + domain)));
}

export type CoreAllocator = (alphabet: Hmmer3AlphabetName, length: number) => CoreArrays;

function hasNoEmptyNode({ match, insert, transitions }: CoreArrays, size: number): boolean {
  return hasNoEmptyRow(match, size) && hasNoEmptyRow(insert, size) && hasNoEmptyRow(transitions, MOVES);
}

/** Reads what follows the magic number. */
export function* readHmmer3Record(
  fields: FieldReader, version: string, allocate: CoreAllocator = allocateCore,
): Reading<Hmmer3Model> {
  const [flags, length, alphabetCode] = yield* fields.integers(3);
  checkLength(length);
  const alphabet = alphabetOfCode(alphabetCode);
  demand(alphabet, 'the alphabet is not amino, DNA or RNA');
  const { size } = HMMER3_ALPHABETS[alphabet];
  const core = allocate(alphabet, length);
  for (const values of [core.match, core.insert, core.transitions]) yield* fields.probabilitiesInto(values);
  const name = fields.name = yield* fields.text();
  demand(hasNoEmptyNode(core, size), ZEROED);
  demand(name.trim(), 'the model has no name');
  demand(core.transitions[MM] + core.transitions[MD] > 0, 'the begin state leads nowhere');
  const hmmer3: Hmmer3Parameters = { alphabet, cutoffs: {}, ...core, consensus: '' };
  const model: Hmmer3Model = { name, length, commands: [], sequenceCount: 0, date: '', hmmer3 };
  if (flags & FLAGS.accession) model.accession = yield* fields.text();
  if (flags & FLAGS.description) model.description = yield* fields.text();
  for (const key of MARKS.filter((candidate) => flags & FLAGS[candidate])) {
    const marks = (yield length + 2).toString('latin1', 1, length + 1);
    demand(!marks.includes('\0'), ZEROED);
    if (key === 'reference' || key === 'structure') model[key] = marks;
    else hmmer3[key] = marks;
  }
  hmmer3.consensus ||= consensusOf(alphabet, core.match);

  model.commands = (yield* fields.text()).split('\n').filter(Boolean);
  model.sequenceCount = Math.max(0, (yield* fields.integers(1))[0]);
  const [effectiveCount] = yield* fields.floats(1);
  const [maxLength] = version >= 'c' ? yield* fields.integers(1) : [-1];
  model.date = yield* fields.text();
  if (flags & FLAGS.map) model.map = (yield* fields.integers(length + 1)).slice(1);
  const [checksum] = yield* fields.integers(1);
  const fits = yield* readStatistics(fields, version);
  hmmer3.cutoffs = yield* readCutoffs(fields, flags);
  if (alphabet !== 'amino') for (const cutoff of Object.values(hmmer3.cutoffs)) cutoff.domain = cutoff.sequence;
  if (flags & FLAGS.composition) hmmer3.composition = yield* fields.probabilities(size);
  // Zeros that start after the nodes and spoil no later record end in one of these.
  demand(!model.map?.includes(0) && !hmmer3.composition?.some((share) => share < LEAST_FLOAT), ZEROED);
  if (flags & FLAGS.statistics) {
    demand(fits, 'the binary model is damaged: its statistics need a finite location and a positive slope');
    hmmer3.statistics = fits;
  }
  if (maxLength > 0) hmmer3.maxLength = maxLength;
  if (effectiveCount >= 0 && effectiveCount < Infinity) hmmer3.effectiveCount = effectiveCount;
  if (flags & FLAGS.checksum) hmmer3.checksum = checksum >>> 0;
  return model;
}

/** How much of a record `peekAtCore` needs. */
export function coreBytes(alphabet: Hmmer3AlphabetName, length: number): number {
  const { size } = HMMER3_ALPHABETS[alphabet];
  return 4 * (HEAD_WORDS + size * length + (size + MOVES) * (length + 1));
}

/** Room for a record's probabilities, which lie in these bytes as they do in the record. They must start on a word. */
export function coreIn({ buffer, byteOffset }: Uint8Array, alphabet: Hmmer3AlphabetName, length: number): CoreArrays {
  const all = new Float32Array(buffer, byteOffset, coreBytes(alphabet, length) / 4);
  return splitCore(alphabet, length, all.subarray(HEAD_WORDS));
}

/**
 * The probabilities of a record in format 3/f and this machine's byte order, as views of its bytes, which must start on
 * a word. Undefined unless it is a sound one of this alphabet and length.
 */
export function peekAtCore(bytes: Uint8Array, alphabet: Hmmer3AlphabetName, length: number): CoreArrays | undefined {
  if (bytes.length < coreBytes(alphabet, length)) return undefined;
  const [magic, , ownLength, code] = new Uint32Array(bytes.buffer, bytes.byteOffset, HEAD_WORDS);
  if (magic !== HMMER3_MAGIC.f || ownLength !== length || code !== HMMER3_ALPHABET_CODES[alphabet]) return undefined;
  const core = coreIn(bytes, alphabet, length);
  const isSound = Object.values(core).every(areProbabilities) && hasNoEmptyNode(core, HMMER3_ALPHABETS[alphabet].size);
  return isSound ? core : undefined;
}

export function formatHmmer3Record(model: Hmmer3Model, version: keyof typeof HMMER3_MAGIC = 'f'): Buffer {
  const { length, hmmer3 } = model;
  const all = { ...model, ...hmmer3, ...hmmer3.cutoffs };
  const fields = new FieldWriter();
  const optionalText = (lines: string[]): void => (lines.some(Boolean) ? fields.text(...lines) : fields.integers([0]));
  fields.integers([HMMER3_MAGIC[version], flagsOf(FLAGS, all), length, HMMER3_ALPHABET_CODES[hmmer3.alphabet]]);
  for (const probabilities of [hmmer3.match, hmmer3.insert, hmmer3.transitions]) fields.floats(probabilities);
  for (const text of [model.name, model.accession, model.description]) if (text !== undefined) fields.text(text);
  for (const marks of MARKS.map((key) => all[key])) if (marks !== undefined) fields.bytes(markField(marks, length));
  optionalText(model.commands);
  fields.integers([model.sequenceCount > 0 ? model.sequenceCount : -1]);
  fields.floats([hmmer3.effectiveCount ?? -1]);
  if (version >= 'c') fields.integers([hmmer3.maxLength ?? -1]);
  optionalText([model.date]);
  if (model.map) fields.integers([0, ...model.map]);
  fields.integers([hmmer3.checksum ?? 0]);
  const fits = statisticsFields(hmmer3);
  const [mu, lambda, , , tau] = fits;
  fields.floats(version === 'a' ? [lambda, mu, tau] : fits);
  fields.floats([...cutoffFields(hmmer3), ...hmmer3.composition ?? []]);
  return fields.finish();
}
