// Damages valid files at random and checks that every parser gives a sound result or a typed error.
// MUTATIONS sets the number of inputs, shared among the parsers: MUTATIONS=1000000 npx ava --timeout 1h test/mutation
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { formatModels, HmmstreamError, readAlignments, readModels, readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { matrixMixture } from '#lib/hmmer2/building/matrix-prior';
import { parseNullModel, parsePrior } from '#lib/hmmer2/building/prior-files';
import { ALIGNMENT_FORMATS } from '#lib/alignment/alignment';
import { formatIndex, parseIndex } from '#lib/formats/models/ssi';
import { indexModels } from '#transforms/index-models';
import { fixture } from '../helpers/files.js';
import { uniform } from '../helpers/random-models.js';
import { bgzf, DISGUISES, PACKED_GCG_DATA, SEQUENCE_FILES } from '../helpers/specimens.js';

const TOKENS = [
  '\n', '\r', ' ', '\t', '\0', '>', '//', '\n//\n', '*', '-', '.', '#', ';', '0', '-1', '1e999', 'NaN', '99999',
  '4294967296', '\xff\xff\xff\xff', '\xff\xff\xff\x7f', '\xef\xbb\xbf', '\nHMMER2.0\n', '__proto__', 'constructor',
  '\n#=GS one WT ', '\n#=GR one SS ', '\n#=GC RF ', '\n#=GF GA ', '\n#=SQ one 1 - - 0..0::0 ', '\n#=RF ', '\n#=SS ',
].map((token) => Buffer.from(token, 'latin1'));

function mutate(original, random) {
  const below = (limit) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(bytes.length);
    const token = TOKENS[below(TOKENS.length)];
    const elsewhere = below(bytes.length);
    const [removed, added] = [
      [1, Buffer.of(below(256))],
      [1, Buffer.of(bytes[at] ^ 1 << below(8))],
      [0, token],
      [token.length, token],
      [below(40), Buffer.of()],
      [0, bytes.subarray(elsewhere, elsewhere + below(80))],
      [random() < 0.3 ? bytes.length : 1, Buffer.of()],
    ][below(7)];
    bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  }
  return bytes;
}

const through = (bytes, random, ...stages) => collect(feed(bytes, [Math.floor(random() * bytes.length)]), ...stages);
const isProbability = (value) => value >= 0 && value <= 1.001;
const areFinite = (components) => components.every(({ weight, alphas }) => [weight, ...alphas].every(Number.isFinite));

/** Each reader parses, and tells whether its result is sound. */
const sequences = (format) => async (bytes, random) => {
  const batches = await through(bytes, random, readSequences({ format: random() < 0.5 ? format : undefined }));
  return batches.flatMap(unpackBatch).every(({ residues }) => /^[A-Z]*$/.test(residues));
};

const alignments = (format) => async (bytes, random) => (await through(bytes, random, readAlignments({ format })))
  .every(({ rows }) => rows.length > 0 && rows.every(({ text }) => text.length === rows[0].text.length));

async function models(bytes, random) {
  const read = await through(bytes, random, readModels());
  const written = await collect(read, formatModels());
  return !written.some((text) => /^(XT|NUL| {2}).*(NaN|Infinity)/m.test(text))
    && read.every(({ match, insert, transitions }) => [...match, ...insert, ...transitions].every(isProbability));
}

async function modelOffsets(bytes, random) {
  const entries = await through(bytes, random, indexModels());
  return entries.every(({ offset }) => bytes.toString('latin1', offset, offset + 5) === 'HMMER');
}

const AMINO_ACIDS = [...'ARNDCQEGHILKMFPSTWYV'];
const MATRIX = `# BLOSUM Clustered Scoring Matrix in 1/2 Bit Units\n ${AMINO_ACIDS.join(' ')}\n`
  + AMINO_ACIDS.map((row) => `${row} ${AMINO_ACIDS.map((column) => (row === column ? 5 : -1)).join(' ')}\n`).join('');
const FILE = { name: 'f', binary: false, size: 20 };
const INDEX = formatIndex([{ name: 'b', accession: 'X', offset: 0 }, { name: 'a', offset: 9 }], FILE);
const [fasta] = SEQUENCE_FILES.fasta;
const alignmentFile = (format) => (format === 'a2m' ? '>one x\nAC-d\n>two\nA.CD\n' : SEQUENCE_FILES[format][0]);

const TARGETS = [
  ...Object.entries(SEQUENCE_FILES).map(([format, [file]]) => [`${format} sequences`, file, sequences(format)]),
  ...ALIGNMENT_FORMATS.map((format) => [`${format} alignments`, alignmentFile(format), alignments(format)]),
  ['packed GCG data', PACKED_GCG_DATA[0], sequences('gcgdata')],
  ['gzip', gzipSync(fasta), sequences()],
  ['BGZF', bgzf(fasta, ''), sequences()],
  ['UTF-16', DISGUISES['UTF-16BE'](fasta), sequences()],
  ['ASCII models', fixture('helix.hmm'), models],
  ['HMMER 3 models', fixture('helix-hmmer3.hmm'), models],
  ['binary models', fixture('helix.bin'), models],
  ['models to index', fixture('helix.hmm').toString().repeat(2), modelOffsets],
  ['SSI indexes', INDEX, (bytes) => parseIndex(bytes).names.every(({ offset }) => Number.isSafeInteger(offset))],
  ['null models', 'Nucleic\n0.25 0.25 # C\n0.25 0.25\n0.999\n', (bytes) =>
    isProbability(parseNullModel({ text: String(bytes) }).loop)],
  ['priors', 'Dirichlet\nNucleic\n1\n1 1 1 1 1 1 1 1\n2\n.5 1 1 1 1\n.5 2 2 2 2\n1\n1 1 1 1 1\n', (bytes) =>
    areFinite(parsePrior({ text: String(bytes) }).match)],
  ['substitution matrices', MATRIX, (bytes) => areFinite(matrixMixture({ text: String(bytes) }, 20))],
];

const RUNS = Math.ceil(Number(process.env.MUTATIONS ?? 3000) / TARGETS.length);

TARGETS.forEach(([name, file, read], seed) => test.serial(`damaged ${name}`, async (t) => {
  const random = uniform(seed);
  t.true(await read(Buffer.from(file), random));
  for (let run = 0; run < RUNS; run++) {
    const bytes = mutate(file, random);
    const fail = (outcome) => t.fail(`${outcome}\nInput: ${JSON.stringify(bytes.toString('latin1'))}`);
    try {
      if (!await read(bytes, random)) return fail('The result is unsound.');
    } catch (error) {
      if (!(error instanceof HmmstreamError)) return fail(error.stack);
    }
  }
}));
