import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { loadClans, loadCutoffs } from 'hmmstream';

const reading = (load) => (content) => load(Readable.from([Buffer.from(content)]), { file: 't' });
const [cutoffs, clans] = [loadCutoffs, loadClans].map(reading);

test('a plain table of cutoffs, however it was saved', async (t) => {
  const plain = 'a\t25.5\t-2\nPF1.2\t30\n';
  const forms = [
    plain, gzipSync(plain), Buffer.from(`\ufeff${plain.replaceAll('\n', '\r\n')}`, 'utf16le'),
    '# bits\n\n  a  25.5 -2 # checked\nPF1.2 30 -',
    '\ufeff"Model","Sequence cutoff","Domain cutoff"\n"a","25.5","-2"\n,,\nPF1.2,30,\n',
    'sep=;\na;25,5;-2;x, y\nPF1.2;30;\n',
    'domain\tname\tsequence\n-2\ta\t25.5\n\tPF1.2\t30\n',
    plain + plain,
  ];
  for (const form of forms) {
    t.deepEqual(await cutoffs(form), { a: { sequence: 25.5, domain: -2 }, 'PF1.2': { sequence: 30 } }, String(form));
  }
});

test('a ko_list, with or without its header', async (t) => {
  const header = 'knum\tthreshold\tscore_type\tprofile_type\tF-measure\tdefinition\n';
  const rows = 'K1\t357.90\tdomain\tall\t0.25\tan "enzyme", #1; [EC:1.1.1.1]\n'
    + 'K2\t44\tfull\ttrim\t0.9\tx\nK3\t-\t-\t-\t-\ty\n';
  for (const text of [header + rows, rows]) {
    t.deepEqual(await cutoffs(text), { K1: { domain: 357.9 }, K2: { sequence: 44 }, K3: {} });
  }
});

const DAT = '# STOCKHOLM 1.0\n#=GF ID   A\n#=GF AC   PF1.2\n#=GF GA   25; 25;\n'
  + '#=GF CL   CL7\n#=GF NE   B\n#=GF NE   PF3;\n//\n';

test('clans from either of Pfam\'s files', async (t) => {
  const expected = { PF1: { clan: 'CL7' }, PF2: {} };
  t.deepEqual(await clans('PF1\tCL7\tGPCR\t7tm_1\tA, b\nPF2\t\t\tB\tIts text\n'), expected);
  t.deepEqual(await clans('clan,accession\r\nCL7,PF1\r\n\\N,PF2'), expected);
  const family = { name: 'A', accession: 'PF1.2', clan: 'CL7', nests: ['B', 'PF3'] };
  t.deepEqual(await clans(gzipSync(DAT)), { 'PF1.2': family });
});

const MALFORMED = [
  [cutoffs, 'a abc\n', /^t, line 1: "abc" is not a score/],
  [cutoffs, 'a 1\nb\n', /^t, line 2: the row of "b" is too short/],
  [cutoffs, 'a\t1,234\n', /^t, line 1: "1,234" is not a score/],
  [cutoffs, 'a b\t25\n', /^t, line 1: "a b" is not the name/],
  [cutoffs, 'a 1\n\na 2\n', /^t, line 3: "a" is listed with other values at line 1/],
  [cutoffs, 'knum\tthreshold\tscore_type\nK1\t5\tbest\n', /^t, line 2: the score type must be full or domain/],
  [cutoffs, 'knum\tthreshold\tscore_type\nK1\t5\n', /^t, line 2: .* too short/],
  [cutoffs, 'a\t1\t#N/A\n', /^t, line 1: "#N\/A" is not a score/],
  [cutoffs, '# nothing\n', /^t: the table lists no model/],
  [clans, '', /^t: the table lists no model/],
  [clans, 'PF1\tCL7\nPF2\n', /^t, line 2: a row needs an accession, a tab and a clan/],
  [clans, 'PF2   B Its text\n', /^t, line 1: a row needs/],
  [clans, DAT.slice(0, -3), /^t, line 2: the entry is cut short/],
  [clans, DAT.slice(0, -3) + DAT, /^t, line 9: the entry has a second #=GF ID line/],
  [clans, DAT.replace(/.*AC.*\n/, ''), /^t, line 2: the entry has no #=GF AC line/],
  [clans, DAT.replace('CL7', ''), /^t, line 5: #=GF CL has no value/],
];

test('a malformed table is an error with its file and line', async (t) => {
  for (const [load, text, message] of MALFORMED) await t.throwsAsync(load(text), { name: 'HmmstreamError', message });
});
