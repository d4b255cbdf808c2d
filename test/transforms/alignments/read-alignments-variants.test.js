import test from 'ava';
import { readAlignmentsAsHmmer3 } from '#transforms/alignments/read-alignments';
import { readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { ALIGNMENT_FILES, ROWS } from '../../helpers/alignment-specimens.js';
import { parseAlignments } from '../../helpers/alignments.js';

const stockholm = (...lines) => ['# STOCKHOLM 1.0', ...lines, '//', ''].join('\n');
const nexus = (settings, matrix) => `#NEXUS\nbegin data;\n${settings};\nmatrix\n${matrix}`;
const msf = (...lines) =>
  ['x MSF: 4 Type: P Check: 1 ..', ' Name: a Len: 4', ' Name: b Len: 4', '//', ...lines].join('\n');
const plain = ({ rows }) => rows.map(({ name, text }) => [name, text.toUpperCase().replace(/[.~]/g, '-')]);

async function read(text, options) {
  const notes = [];
  const [alignment] = await parseAlignments(text, { ...options, file: 'in', onWarning: (note) => notes.push(note) });
  return { ...alignment, texts: alignment.rows.map((row) => row.text), notes: notes.join('\n') };
}

for (const [what, format, text, names] of ALIGNMENT_FILES) {
  const expected = ROWS.map((row, index) => [names[index], row]);

  test(`${what} is read, with its format stated or not, in either dialect`, async (t) => {
    for (const options of [{}, { format }, { engine: 'hmmer3' }, { engine: 'hmmer3', format }]) {
      t.deepEqual(plain(await read(text, options)), expected);
    }
    for (let cut = 0; cut < text.length; cut += 7) t.deepEqual(plain(await read(feed(text, [cut]))), expected);
    t.deepEqual(plain(await read(text.replaceAll('\n', '\r\n'))), expected);
  });

  if (!format) continue;
  test(`${what} is a source of sequences`, async (t) => {
    const sequences = (await collect(feed(text), readSequences({ format }))).flatMap(unpackBatch);
    t.deepEqual(sequences.map(({ residues }) => residues), ROWS.map((row) => row.replaceAll('-', '')));
  });
}

test('the inserts of A3M are pushed to the left, and RF marks the other columns', async (t) => {
  const { texts, markup, format } = await read('>a\nAC-\n>b\nkAcdeC-fg\n>c\nA.gCD\n');
  t.deepEqual(texts, ['.A...C-..', 'kAcdeC-fg', '.Ag..CD..']);
  t.deepEqual([markup.RF, format], ['.x...xx..', 'a3m']);
});

test('rows of one length are A3M only if each has as many inserts, in other places', async (t) => {
  t.like(await read('>a\nAcD\n>b\nADe\n'), { texts: ['AcD.', 'A.De'], format: 'a3m' });
  t.regex((await read('>a\nAcD\n>b\nADe\n')).notes, /^in: lower case was read as inserts/);
  t.like(await read('>a\nAcD\n>b\nADe\n', { format: 'afa' }), { texts: ['AcD', 'ADe'], markup: undefined });
  for (const texts of [['AcD', 'ACD'], ['AcD', 'AeD'], ['acd', 'a-d'], ['A.cD', 'Ac.D']]) {
    t.like(await read(`>a\n${texts[0]}\n>b\n${texts[1]}\n`), { texts, markup: undefined, notes: '' });
  }
});

// Expected values: hmmbuild --hand -O of HMMER 3.3.2, and the cutoffs in its model.
test('HMMER 3\'s dialect', async (t) => {
  const engine = 'hmmer3';
  const [a2m] = await parseAlignments('>a\nACDEfG\n>b\nkkA-DOE..G\n', { engine, file: 'in.a2m' });
  t.deepEqual([...a2m.rows.map(({ text }) => text), a2m.markup.RF], ['..ACDEfG', 'kkA-DE.G', '..xxxx.x']);
  t.like(await read('a A-DEf-G-\nb A-DE-kG-\n', { engine, format: 'psiblast' }), { markup: { RF: 'x.xx..x.' } });
  t.like(await read('2 3\na         ?CD\nb         A-D\n', { engine }), { texts: ['~CD', 'A-D'] });
  t.like(await read(stockholm('#=GF TC 4;', 'a ~C*', '#=GC MM .m.'), { engine }), {
    texts: ['~C*'], markup: { MM: '.m.' }, cutoffs: { tc: { sequence: 4, domain: -99999 } },
  });
  t.like(await read(msf('a ~~DE', 'b ACD~'), { engine }), { texts: ['..DE', 'ACD.'] });
});

test('only HMMER 3\'s own programs lose the later groups of a line of Clustal', async (t) => {
  const text = 'CLUSTAL W\n\na AC DE\n\na FG\n';
  const notes = [];
  const [{ rows }] = await collect(feed(text), readAlignmentsAsHmmer3({ onWarning: (note) => notes.push(note) }));
  t.is(rows[0].text, 'ACFG');
  t.regex(notes.join(), /line 3: only the first group/);
  t.like(await read(text, { engine: 'hmmer3' }), { texts: ['ACDEFG'] });
});

test('the banner above HMMER 2\'s alignments is skipped', async (t) => {
  t.like(await read(`hmmalign - align sequences\nHMM file: x\n\n${stockholm('a AC')}`), { texts: ['AC'] });
});

test('what else a Stockholm file says tells repeated names from blocks without blank lines', async (t) => {
  const lines = ['a AC', 'b DE', 'a FG', 'b HI'];
  const [apart, joined] = [['AC', 'DE', 'FG', 'HI'], ['ACFG', 'DEHI']];
  t.like(await read(stockholm(...lines)), { texts: joined });
  t.regex((await read(stockholm(...lines))).notes, /^in, line 4 \(a\): .* joined into one row$/);
  t.like(await read(stockholm(...lines, '#=GC RF xx')), { texts: apart });
  t.like(await read(stockholm(...lines, '#=GC RF xxxx')), { texts: joined });
  t.like(await read(stockholm('#=GF SQ 4', ...lines)), { texts: apart });
  t.like(await read(stockholm(...lines, '', ...lines)), { texts: apart.map((text) => text + text) });
  t.like(await read(`CLUSTAL\n\n${lines.join('\n')}\n`), { texts: apart });
});

test('rows of one name keep their own annotation', async (t) => {
  const { rows } = await read(stockholm('#=GS a DE first', '#=GS a DE second', 'a AC', 'b AC', 'a DE', '#=GR a SS HH'));
  t.deepEqual(rows, [
    { name: 'a', text: 'AC', description: 'first' },
    { name: 'b', text: 'AC' },
    { name: 'a', text: 'DE', description: 'second', markup: { SS: 'HH' } },
  ]);
});

test('a dot in Phylip is the first row\'s residue if no row spells that out', async (t) => {
  t.like(await read('2 4\na         ACDE\nb         .K.-\n'), { texts: ['ACDE', 'AKD-'] });
  t.like(await read('2 4\na         ACDE\nb         .KD-\n'), { texts: ['ACDE', '.KD-'] });
});

test('an uncertain site of NEXUS is one unknown residue', async (t) => {
  const matrix = 'a A{C T}?(AG)\n;';
  t.like(await read(nexus('dimensions nchar=4; format datatype=dna', matrix)), { texts: ['ANNN'] });
  t.like(await read(nexus('dimensions nchar=4; format datatype=protein', matrix)), { texts: ['AXXX'] });
});

test('a short row of MSF is padded if the file goes on after it', async (t) => {
  const { texts, notes } = await read(msf('a AC', 'b ACDE'));
  t.deepEqual(texts, ['AC~~', 'ACDE']);
  t.regex(notes, /line 2 \(a\): .* shorter than its "Len:"/);
});

const IGNORED = [
  ['weights of -1', ['#=GS a WT -1', '#=GS b WT -1.00'], /^$/],
  ['some weights', ['#=GS a WT 1'], /\(b\): all weights were ignored/],
  ['a negative weight', ['#=GS a WT -2', '#=GS b WT 1'], /line 2 \(a\): all weights were ignored/],
  ['a weight that is no number', ['#=GS a WT 1', '#=GS b WT nan'], /\(b\): all weights were ignored/],
  ['a decimal comma', ['#=GF GA 1,5 2'], /line 2: the GA cutoff was ignored, since "1,5 2"/],
  ['an undefined cutoff', ['#=GF NC undefined'], /the NC cutoff was ignored/],
  ['short markup', ['#=GC RF x'], /RF line has 1 columns, and the alignment has 2, so it was ignored/],
  ['markup that is not ASCII', ['#=GR a SS αβ'], /\(a\): the SS line holds the character U\+03B1/],
  ['the annotation of a deleted row', ['#=GS c AC P1', '#=GR c SS HH'], /^in, line 2 \(c\): .* no row has its name$/],
  ['an incomplete line', ['#=GS a'], /line 2: an incomplete #=GS line/],
];

for (const [what, lines, note] of IGNORED) {
  test(`ignores ${what}`, async (t) => {
    const { rows, cutoffs, markup, notes } = await read(stockholm(...lines, 'a AC', 'b DE'));
    t.deepEqual(rows, [{ name: 'a', text: 'AC' }, { name: 'b', text: 'DE' }]);
    t.is(cutoffs ?? markup, undefined);
    t.regex(notes, note);
  });
}

const INVALID = [
  ['a repeated name among uneven rows', stockholm('a AC', 'b ACD', 'a AC'), /line 4 \(a\): two rows have this name/],
  ['uneven A3M', '>a\nACD\n>b\nAcD\n', /line 3 \(b\): this row has 2 match columns .* has 3/, 'a3m'],
  ['unaligned FASTA in lower case', '>a\nacd\n>b\nac\n', /align them first/],
  ['A3M too wide to hold', `>a\n${'a'.repeat(1e6)}C\n${'>b\nC\n'.repeat(1000)}`, /may hold at most/],
  ['MSF that is cut in its last row', msf('a ACDE', 'b AC'), /\(b\): this row has 2 columns/],
  ['two sets of Phylip', '1 2\na AC\n1 2\na AD\n', /line 3: a second alignment starts/],
  ['NEXUS that is cut', nexus('dimensions nchar=2', 'a AC\n'), /no closing ";"/],
  ['NEXUS with too few rows', nexus('dimensions ntax=2 nchar=2', 'a AC;'), /promises 2 rows, and there are 1/],
  ['NEXUS with a short row', nexus('dimensions ntax=2 nchar=2', 'a AC\nb A;'), /line 6 \(b\): .* not the 2 of NCHAR/],
  ['NEXUS of other data', nexus('dimensions nchar=2; format datatype=standard', 'a 01;'), /holds standard data/],
  ['transposed NEXUS', nexus('dimensions nchar=2; format transpose', 'a AC;'), /TRANSPOSE cannot be read/],
  ['NEXUS of trees', '#NEXUS\nbegin trees; tree t = (a,b); end;\n', /no DATA or CHARACTERS matrix/],
];

for (const [what, text, message, format] of INVALID) {
  test(`refuses ${what}`, (t) => t.throwsAsync(read(text, { format }), { name: 'HmmstreamError', message }));
}
