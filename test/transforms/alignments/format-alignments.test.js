import test from 'ava';
import fc from 'fast-check';
import { ALIGNMENT_FORMATS } from '#lib/alignment/alignment';
import { formatAlignments } from 'hmmstream';
import { collectText } from 'hmmstream/testing';
import { alignmentOf, parseAlignments } from '../../helpers/alignments.js';
import { seeded } from '../../helpers/random-models.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const format = (alignment, options) => collectText([alignment], formatAlignments(options));
const drawn = (characters, minLength, maxLength = minLength) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength });
const phrase = fc.array(drawn('abé#/>1', 1, 5), { minLength: 1, maxLength: 3 }).map((words) => words.join(' '));
const maybe = (fields) => fc.record(fields, { requiredKeys: [] });
const cutoff = fc.record({ sequence: fc.nat(99), domain: fc.nat(99) }, { noNullPrototype: true });

const alignments = fc.integer({ min: 1, max: 130 }).chain((columns) => {
  const marks = drawn('xHE.0', columns);
  const row = fc.tuple(
    fc.record({ name: drawn('Ab_1', 1, 10), text: drawn('ACDEWacd-.', columns), weight: fc.nat(12).map((n) => n / 4) }),
    maybe({
      accession: drawn('P12', 1, 6), description: phrase,
      markup: fc.oneof(marks.map((SS) => ({ SS })), marks.map((SA) => ({ SS: SA, SA, PP: SA }))),
      notes: phrase.map((text) => [['OS', text]]),
    }),
  ).map(([required, optional]) => ({ ...required, ...optional }));
  const header = maybe({
    name: drawn('zinc', 1, 6), accession: drawn('PF0.', 1, 6), description: phrase, author: phrase,
    cutoffs: cutoff.map((ga) => ({ ga, nc: ga })),
    markup: marks.map((RF) => ({ RF, SS_cons: RF, 'X-PRM': RF })),
    notes: phrase.map((text) => [['CC', text], ['CC', text]]), comments: phrase.map((text) => [text]),
  });
  const rows = fc.uniqueArray(row, { minLength: 1, maxLength: 6, selector: ({ name }) => name });
  return fc.tuple(header, rows).map(([fields, list]) => ({ ...fields, rows: list }));
});

const pick = (object, ...keys) =>
  object && Object.fromEntries(keys.filter((key) => key in object).map((key) => [key, object[key]]));
const mapRows = (keep) => ({ rows }) => ({ rows: rows.map(keep) });

/** What each format can hold. */
const KEPT = {
  stockholm: (alignment) => alignment,
  selex: (alignment) => ({
    ...pick(alignment, 'name', 'accession', 'description', 'author', 'cutoffs'),
    ...alignment.markup && { markup: pick(alignment.markup, 'RF', 'SS_cons') },
    rows: alignment.rows.map((row) => ({
      ...pick(row, 'name', 'text', 'weight', 'accession', 'description'),
      ...row.markup && { markup: pick(row.markup, 'SS', 'SA') },
    })),
  }),
  msf: mapRows(({ name, weight, text }) =>
    ({ name, weight, text: text.replaceAll('-', '.').replace(/^\.+|\.+$/g, (run) => '~'.repeat(run.length)) })),
  clustal: mapRows((row) => pick(row, 'name', 'text')),
  phylip: mapRows(({ name, text }) => ({ name, text: text.toUpperCase().replaceAll('.', '-') })),
  a2m: mapRows((row) => pick(row, 'name', 'description', 'text')),
};

for (const [name, kept] of Object.entries(KEPT)) {
  test(`${name} reads back the same, and is written the same through the disk`, (t) =>
    fc.assert(fc.asyncProperty(alignments, fc.boolean(), async (alignment, oneBlock) => {
      const text = await format(alignment, { format: name, oneBlock });
      t.deepEqual(await parseAlignments(text), [{ ...kept(alignment), format: name }]);
      const spilled = await format(alignment, { format: name, oneBlock, memoryBudget: 600 });
      t.is(spilled.replace(/\w+ \d\d, .*Check/, ''), text.replace(/\w+ \d\d, .*Check/, ''));
    }), seeded(40)));

  test(`${name} survives names and descriptions that look like syntax`, async (t) => {
    const names = ['#=GC x', '//1', '%2', '', '>3\nACGT', 'é\x1b[4', '5 \t5', '*.:', '77'];
    const rows = names.map((rowName) => ({ name: rowName, description: 'a\n//\n>b', text: 'AC.E'.repeat(15) }));
    const text = await format({ name: 'x\n//', rows }, { format: name });
    const [read] = await parseAlignments(text);
    t.deepEqual(read.rows.map((row) => row.text.replaceAll('-', '.')), rows.map((row) => row.text));
    t.false(text.includes('\x1b'));
  });
}

const twins = fc.integer({ min: 1, max: 230 }).chain((columns) => fc.array(
  fc.record({ name: drawn('ab', 1, 2), text: drawn('ACDEW-', columns - 1).map((text) => `M${text}`) }),
  { minLength: 1, maxLength: 5 },
));

for (const name of ALIGNMENT_FORMATS) {
  test(`${name} reads back with the same rows though their names repeat, in either dialect`, (t) =>
    fc.assert(fc.asyncProperty(twins, fc.constantFrom('hmmer2', 'hmmer3'), async (rows, engine) => {
      const markup = /a[23]m|psiblast/.test(name) ? { RF: 'x'.repeat(rows[0].text.length) } : undefined;
      const [read] = await parseAlignments(await format({ rows, markup }, { format: name, engine }));
      t.deepEqual(
        read.rows.map((row) => [row.name.replace(/^\d\|/, ''), row.text.replace(/[.~]/g, '-')]),
        rows.map((row) => [row.name, row.text]),
      );
    }), seeded(40)));
}

test('A3M takes its match columns from RF, or else from the first row', async (t) => {
  const texts = ['A-c-E', 'aCD.-'];
  t.is(await format(alignmentOf(texts), { format: 'a3m' }), '>row1\nACE\n>row2\nAcD-\n');
  const marked = alignmentOf(texts, { markup: { RF: '.x.xx' } });
  t.is(await format(marked, { format: 'a3m' }), '>row1\na-c-E\n>row2\naCd--\n');
});

test('MSF states the alphabet', async (t) => {
  t.regex(await format(alignmentOf(['ACGT']), { format: 'msf' }), /^!!NA_.*\n.* Type: N /);
  t.regex(await format(alignmentOf(['ACGE']), { format: 'msf' }), /^!!AA_.*\n.* Type: P /);
});

test('refuses what cannot be written', async (t) => {
  const one = alignmentOf(['AC']);
  await t.throwsAsync(collectText([one, one], formatAlignments({ format: 'msf' })), { message: /holds one alignment/ });
  await t.throwsAsync(format(alignmentOf(['AC', 'AC', 'A'])), { message: /row3: this row has 1 columns/ });
  await t.throwsAsync(format({ name: 'x' }), { message: /needs rows/ });
  t.throws(() => formatAlignments({ format: 'mega' }), { message: /format must be one of .* not "mega"/ });
});

testStageContract('formatAlignments', {
  create: () => formatAlignments({ memoryBudget: 100 }),
  inputs: () => Array.from({ length: 4 }, () => alignmentOf(['ACDE'.repeat(30), 'AC-E'.repeat(30)])),
});
