// Texts and gzip files of every make, for the tests of inflating. Node's zlib makes them, and is the reference.
import { constants, deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { uniform } from './random-models.js';
import { bgzf } from './specimens.js';

const draws = (length, draw) => Buffer.alloc(Math.floor(length)).map(draw);
const letters = (alphabet) => (length, random) =>
  draws(length, () => alphabet.charCodeAt(Math.floor(random() ** 2 * alphabet.length)));
const protein = letters('LAGVESIKRDTPNQFYMHCW');

function joined(length, piece) {
  const pieces = [];
  for (let total = 0; total < length; total += pieces.at(-1).length) pieces.push(piece(pieces));
  return Buffer.concat(pieces).subarray(0, length);
}

export const TEXTS = {
  fasta: (length, random) => joined(length, ({ length: count }) => Buffer.concat([
    Buffer.from(`>sp|P${count}| Uncharacterized protein OS=Homo sapiens\n`),
    protein(400 * random(), random),
    Buffer.of(10),
  ])),
  dna: letters('ACGT'),
  noise: (length, random) => draws(length, () => 256 * random()),
  /** Rare bytes get the longest codewords. */
  skewed: (length, random) => draws(length, () => (random() < 0.002 ? 256 * random() : -Math.log2(1 - random()))),
  /** Matches of every length, at short distances and long ones. */
  repeats: (length, random) => joined(length, (pieces) => (pieces.length > 0 && random() < 0.5
    ? pieces[Math.floor(random() * pieces.length)]
    : Buffer.alloc(1 + Math.floor(600 * random() ** 2), protein(1 + 40 * random() ** 2, random)))),
  /** Stored as it is, this is full of headers that are not those of the outer file. */
  gzip: (length, random) => joined(length, () => gzipSync(protein(3000, random), { memLevel: 1 })),
  bgzf: (length, random) => joined(length, () => bgzf(protein(500, random))),
};

export const sampleText = (kind, length, seed = 1) => TEXTS[kind](length, uniform(seed));

/** zlib's CRC, from the trailer that it writes. */
export const crcOf = (bytes) => gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();

function memberHeader({ extra, name, comment, hasCrc }) {
  const flags = (hasCrc ? 2 : 0) | (extra ? 4 : 0) | (name === null ? 0 : 8) | (comment === null ? 0 : 16);
  const header = Buffer.concat([
    Buffer.of(0x1f, 0x8b, 8, flags, 1, 2, 3, 4, 0, 3),
    ...(extra ? [Buffer.of(extra.length, extra.length >> 8), extra] : []),
    ...[name, comment].filter((text) => text !== null).map((text) => Buffer.from(`${text}\0`)),
  ]);
  return hasCrc ? Buffer.concat([header, Buffer.of(crcOf(header), crcOf(header) >> 8)]) : header;
}

/** Each run has settings of its own, may copy from the runs before it, and ends with a flush. */
function member({ header, runs }) {
  const texts = runs.map(({ kind, length, seed }) => sampleText(kind, length, seed));
  const bodies = runs.map(({ settings }, at) => deflateRawSync(texts[at], {
    ...settings,
    dictionary: Buffer.concat(texts.slice(0, at)),
    finishFlush: at === runs.length - 1 ? constants.Z_FINISH : settings.finishFlush,
  }));
  return Buffer.concat([memberHeader(header), ...bodies, gzipSync(Buffer.concat(texts), { level: 0 }).subarray(-8)]);
}

const between = (min, max) => fc.noBias(fc.integer({ min, max }));

const textOfUpTo = (longest) => ({
  kind: fc.constantFrom('fasta', ...Object.keys(TEXTS)),
  length: fc.oneof(between(0, 20), between(0, longest), between(0, longest)),
  seed: between(1, 1e6),
});

const members = (longest) => fc.record({
  header: fc.record({
    extra: fc.option(fc.uint8Array({ maxLength: 300 }), { freq: 2 }),
    name: fc.option(fc.string(), { freq: 2 }),
    comment: fc.option(fc.string(), { freq: 2 }),
    hasCrc: fc.boolean(),
  }),
  runs: fc.array(fc.record({
    ...textOfUpTo(longest),
    settings: fc.record({
      level: between(0, 9),
      strategy: fc.oneof(fc.constant(constants.Z_DEFAULT_STRATEGY), between(0, constants.Z_FIXED)),
      memLevel: between(1, 9),
      finishFlush: fc.constantFrom(constants.Z_SYNC_FLUSH, constants.Z_FULL_FLUSH),
    }),
  }), { minLength: 1, maxLength: 3 }),
}).map(member);

export function inBgzf(text, blockLength) {
  const count = Math.ceil(text.length / blockLength);
  return bgzf(...Array.from({ length: count }, (_, at) => text.subarray(at * blockLength, (at + 1) * blockLength)), '');
}

const bgzfFiles = (longest) => fc.record({ ...textOfUpTo(longest), blocks: between(2, 30) })
  .map(({ kind, length, seed, blocks }) => inBgzf(sampleText(kind, length, seed), Math.ceil((length + 1) / blocks)));

/** Valid files: members and BGZF end to end, and perhaps zeros. No run of text is longer than `longest`. */
export const gzipFiles = (longest) => fc.tuple(
  fc.array(fc.oneof(members(longest), members(longest), bgzfFiles(longest)), { minLength: 1, maxLength: 3 }),
  fc.constantFrom(0, 0, 1, 700),
).map(([parts, zeros]) => Buffer.concat([...parts, Buffer.alloc(zeros)]));
