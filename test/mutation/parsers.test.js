// Damages valid files at random and checks that every parser gives a sound result or a typed error.
// MUTATIONS sets the number of inputs, shared among the parsers: MUTATIONS=1000000 npx ava --timeout 1h test/mutation
import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import { formatModels, readModels, readSequences, unpackBatch } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { matrixMixture } from '#lib/hmmer2/building/matrix-prior';
import { parseNullModel, parsePrior } from '#lib/hmmer2/building/prior-files';
import { formatIndex, parseIndex } from '#lib/formats/models/ssi';
import { compressionOf } from '#lib/formats/signatures';
import { indexModels } from '#transforms/models/index-models';
import { fixture } from '../helpers/files.js';
import { testMutations, through } from '../helpers/mutation.js';
import { bgzf, COMPRESSED_FASTA, DISGUISES, PACKED_GCG_DATA, SEQUENCE_FILES } from '../helpers/specimens.js';

const isProbability = (value) => value >= 0 && value <= 1.001;
const areFinite = (components) => components.every(({ weight, alphas }) => [weight, ...alphas].every(Number.isFinite));

/** Each reader parses, and tells whether its result is sound. */
const sequences = (format) => async (bytes, random) => {
  const batches = await through(bytes, random, readSequences({ format: random() < 0.5 ? format : undefined }));
  return batches.flatMap(unpackBatch).every(({ residues }) => /^[A-Z]*$/.test(residues));
};

async function forHmmer3(bytes, random) {
  const batches = await through(bytes, random, readSequences({ engine: 'hmmer3' }));
  return batches.flatMap(unpackBatch).every(({ residues }) => /^[A-Z*._~]*$/.test(residues));
}

/** A checksum lets no damage through, unless that is to the signature. */
async function unharmed(bytes, random) {
  const read = (await through(bytes, random, readSequences())).flatMap(unpackBatch);
  return !compressionOf(bytes) || isDeepStrictEqual(read, SEQUENCE_FILES.fasta[1]);
}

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

const TARGETS = [
  ...Object.entries(SEQUENCE_FILES).map(([format, [file]]) => [`${format} sequences`, file, sequences(format)]),
  ['packed GCG data', PACKED_GCG_DATA[0], sequences('gcgdata')],
  ['gzip', gzipSync(fasta), sequences()],
  ['BGZF', bgzf(fasta, ''), sequences()],
  ...Object.entries(COMPRESSED_FASTA).map(([name, file]) => [name, file, unharmed]),
  ...['fasta', 'embl', 'genbank'].map((format) => [`${format} for HMMER 3`, SEQUENCE_FILES[format][0], forHmmer3]),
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

testMutations(TARGETS, ['\n>P1;', '\n##gff', 'YZ']);
