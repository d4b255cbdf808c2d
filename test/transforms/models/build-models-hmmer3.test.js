// Expected values are those of HMMER 3.3.2's hmmbuild, with the flags given beside them.
import test from 'ava';
import { buildModels, formatModels } from 'hmmstream';
import { collect, collectText } from 'hmmstream/testing';
import { alignmentOf, parseAlignments } from '../../helpers/alignments.js';
import { fixture } from '../../helpers/files.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const ENGINE = { engine: 'hmmer3', threads: 0 };
const GLOBINS = await parseAlignments(fixture('globins.afa'), { engine: 'hmmer3' });
const BOX = alignmentOf(
  ['GGCTATAAAA..GCRC', 'GGGTATATAAccGCGC', 'GC-TATAAAAc.GCGC', '~~~~ATAAAA..G-GC', '----ATATA-..----'],
  { name: 'box', markup: { RF: 'xxxxxxxxxx..xxxx', MM: '.mm.............' } },
);

const textOf = (alignments, options) =>
  collectText(alignments, buildModels({ ...ENGINE, ...options }), formatModels({ format: 'hmmer3' }));
const squeezed = (text) => text.replace(/ +/g, ' ');
/** LENG, EFFN, and the location of each STATS line with their common slope. */
const figuresOf = (text) =>
  /LENG +(\d+)[^]*EFFN +(\S+)[^]*MSV +(\S+)[^]*VITERBI +(\S+)[^]*FORWARD +(\S+) +(\S+)/.exec(text).slice(1).join(' ');

const BUILDS = {
  'no flags': [{}, '144 2.046509 -10.0382 -10.7666 -4.3681 0.71009'],
  '--wgsc --ere 0.9 --esigma 30': [
    { weighting: 'gsc', nodeEntropy: 0.9, modelEntropy: 30 }, '144 4.157104 -9.4661 -10.0052 -5.2499 0.70425',
  ],
  '--wblosum --wid 0.8 --eclust --eid 0.7': [
    { weighting: 'blosum', weightIdentity: 0.8, effectiveCount: 'clusters', clusterIdentity: 0.7 },
    '145 11.000000 -8.9913 -9.4290 -6.1952 0.70001',
  ],
  '--wnone --enone --pnone': [
    { weighting: 'none', effectiveCount: 'rows', prior: 'none' }, '147 35.000000 -8.4103 -9.0571 -7.2599 0.69718',
  ],
  '--plaplace --eset 7.5 --symfrac 0.9 --fragthresh 0.95': [
    { prior: 'laplace', effectiveCount: 7.5, residueFraction: 0.9, fragmentFraction: 0.95 },
    '152 7.500000 -12.1586 -15.6199 -2.4054 0.72807',
  ],
  '--eentexp --ere 1.5': [
    { effectiveCount: 'entropy-exponent', nodeEntropy: 1.5 }, '144 13.513873 -8.9101 -9.4243 -6.2920 0.69982',
  ],
  '--seed 11 --EmL 150 --EmN 100 --EvL 120 --EvN 150 --EfL 80 --EfN 300 --Eft 0.08': [{
    calibration: {
      seed: 11, msv: { length: 150, count: 100 }, viterbi: { length: 120, count: 150 },
      forward: { length: 80, count: 300 }, forwardTail: 0.08,
    },
  }, '144 2.046509 -10.1933 -10.6865 -3.9999 0.71009'],
};

for (const [flags, [options, figures]] of Object.entries(BUILDS)) {
  test(`the globins with ${flags}`, async (t) => t.is(figuresOf(await textOf(GLOBINS, options)), figures));
}

test('DNA with fragments, missing data, a degenerate base and a mask', async (t) => {
  const text = squeezed(await textOf([BOX]));
  t.is(figuresOf(text), '15 5.000000 -6.2177 -7.2893 -2.1308 0.78822');
  for (const line of [
    'MAXL 76', 'ALPH DNA', 'CKSUM 2006571562', ' COMPO 1.05495 1.56388 1.45448 1.56568',
    ' 0.03735 3.99925 3.99925 1.46634 0.26236 0.00000 *',
    ' 1 2.79889 3.40527 0.14426 3.21242 1 g x - -',
    ' 2 1.38629 1.38629 1.38629 1.38629 2 n x m -',
    ' 0.26930 3.99925 1.52436 1.46634 0.26236 1.09861 0.40547',
    ' 15 3.31331 0.13722 3.48062 2.79628 16 c x - -',
    ' 0.01609 4.13729 * 1.46634 0.26236 0.00000 *',
  ]) t.true(text.includes(`\n${line}\n`), line);
});

test('--w_beta 0.01 --maxinsertlen 5 --popen 0.1', async (t) => {
  const text = squeezed(await textOf([BOX], { windowTail: 0.01, maxInsertLength: 5, gapOpen: 0.1 }));
  t.regex(text, /^MAXL 28$/m);
  t.true(text.endsWith('\n 0.10536 2.30259 * 1.46634 0.26236 0.00000 *\n//\n'));
});

test('--singlemx takes one row as a sequence, under the row\'s name', async (t) => {
  const residues = /HBB_HUMAN\n([^>]*)/.exec(fixture('queries.fa'))[1].replaceAll('\n', '');
  const text = await textOf([alignmentOf([`--${residues}`])], { singleSequence: true });
  t.is(figuresOf(text), '146 1.000000 -9.8721 -10.9107 -4.4121 0.70964');
  t.regex(text, /^NAME +row1$/m);
});

test('the first alignment decides the alphabet, and "nucleic" only between DNA and RNA', async (t) => {
  const alphabets = async (texts, alphabet) => (await collect(
    texts.map((text, index) => alignmentOf([text], { name: `a${index}` })), buildModels({ ...ENGINE, alphabet }),
  )).map(({ hmmer3 }) => hmmer3.alphabet);
  t.deepEqual(await alphabets(['ACGUACGUACGU', 'ACGTACGTACGT']), ['rna', 'rna']);
  t.deepEqual(await alphabets(['ACGTACGTACGE']), ['amino']);
  t.deepEqual(await alphabets(['AU'], 'nucleic'), ['rna']);
});

test('threads change neither the models nor their order', async (t) => {
  const alignments = [300, 20, 150, 40].map((columns) =>
    alignmentOf(GLOBINS[0].rows.map(({ text }) => text.repeat(2).slice(20, 20 + columns)), { name: `of${columns}` }));
  const undated = async (threads) => (await textOf(alignments, { threads })).replace(/^DATE.*/gm, '');
  t.is(await undated(2), await undated(0));
});

const PROTEIN = ['EFIPQ'.repeat(40)];
const REFUSED = [
  [[['ACGT']], {}, /^in\.sto: the rows could be protein, DNA or RNA/],
  [[['ACE']], { alphabet: 'dna' }, /^in\.sto \(row1\): "E" in column 3 is no symbol of DNA/],
  [[['AC', 'A?']], { alphabet: 'amino' }, /\(row2\): "\?" in column 2/],
  [[['~A~C']], { alphabet: 'dna' }, /"~" in column 3 marks missing data/],
  [[['A-', '-C']], { alphabet: 'dna', residueFraction: 1, fragmentFraction: 0 }, /no column qualifies.*--symfrac/],
  [[PROTEIN], { architecture: 'reference' }, /needs an RF line/],
  [[PROTEIN], { nodeEntropy: 0.001, modelEntropy: 0, prior: 'none' }, /no weighting brings the model down/],
  [[PROTEIN], { singleSequence: true, matrix: 'DNA1' }, /DNA1 is no matrix for proteins/],
  [[PROTEIN, PROTEIN], {}, /alignment 2 needs a "#=GF ID" line/],
];

for (const [alignments, options, message] of REFUSED) {
  test(`refuses: ${message.source}`, (t) => t.throwsAsync(
    textOf(alignments.map((texts) => alignmentOf(texts)), { file: 'in.sto', ...options }),
    { name: 'HmmstreamError', message },
  ));
}

test('checks its options at once, and refuses those of the other engine', (t) => {
  for (const options of [
    { ...ENGINE, gapOpen: 0.5 }, { ...ENGINE, matrix: 'blosum62' }, { ...ENGINE, weighting: 'voronoi' },
    { ...ENGINE, calibration: { msv: { count: 1 } } }, { ...ENGINE, mode: 'fs' }, { gapOpen: 0.1 },
    { engine: 'hmmer4' },
  ]) t.is(t.throws(() => buildModels(options)).kind, 'usage');
});

testStageContract('buildModels with hmmer3', {
  create: () => buildModels(ENGINE),
  inputs: () => ['a', 'b', 'c'].map((name) => ({ ...BOX, name })),
  view: (models) => models.map(({ name, hmmer3 }) => [name, hmmer3]),
});
