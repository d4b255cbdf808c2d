import test from 'ava';
import { alignmentToBatch } from '#lib/alignment/alignment';
import { alignSequences, loadModels } from 'hmmstream';
import { collectText, sampleSequences } from 'hmmstream/testing';
import { alignmentOf, build, parseAlignments } from '../../helpers/alignments.js';
import { fixturePath } from '../../helpers/files.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const [HELIX] = await loadModels(fixturePath('helix.hmm'));
const [GLOBIN] = await loadModels(fixturePath('globin-hmmer.hmm'));
const records = (...texts) => texts.map((residues, index) => ({ name: `seq${index + 1}`, residues }));

async function align(model, inputs, options) {
  const [alignment] = await parseAlignments(await collectText(inputs, alignSequences(model, options)));
  return { ...alignment, texts: alignment.rows.map(({ text }) => text) };
}

test('a second domain stays in a flank', async (t) => {
  const [{ residues }] = sampleSequences(GLOBIN, { count: 1 });
  const { texts: [text] } = await align(GLOBIN, records(residues + residues));
  t.true(text.replace(/[^a-z]/g, '').length >= residues.length - 5);
});

test('the training alignment keeps its match columns, and its inserts are packed again', async (t) => {
  const rows = ['cAC....GTc.', '.A-t.ttGT.c', '.AC.t..GT..', '.ACttttGT..'];
  const training = alignmentOf(rows, { markup: { RF: '.xx....xx..' } });
  const { model } = build(training, { architecture: 'reference' });
  const { texts, markup } = await align(model, records('ACGT'), { training });
  t.deepEqual(texts, ['.AC....GT.', 'cAC....GTc', '.A-t.ttGTc', '.AC...tGT.', '.ACttttGT.']);
  t.is(markup.RF, '.xx....xx.');
  const marked = await align(model, [], { training, matchOnly: true });
  t.deepEqual(marked.texts, ['*AC.GT*', '.A-*GT*', '.AC*GT.', '.AC*GT.']);
  t.throws(() => alignSequences(model, { training: alignmentOf(['ACGT']) }), { message: /built from another alignment/ });
  t.throws(() => alignSequences({ ...model, map: undefined }, { training }), { message: /has no map/ });
});

test('an alignment of one row is aligned as that sequence is', async (t) => {
  for (const sequence of sampleSequences(GLOBIN, { count: 5 })) {
    const residues = `MK${sequence.residues}W`;
    const { texts } = await align(GLOBIN, records(residues), { include: alignmentOf([residues]) });
    t.is(texts[1], texts[0]);
  }
});

test('structure follows its residues, for the rows that have it', async (t) => {
  const rows = [{ name: 'a', text: 'YF-KFA', markup: { SS: '123456' } }, { name: 'b', text: 'YFPKFA' }];
  const aligned = await align(HELIX, [alignmentToBatch({ rows })]);
  t.deepEqual(aligned.rows.map(({ markup }) => markup), [{ SS: '12.456' }, undefined]);
  t.is((await align(HELIX, [alignmentToBatch({ rows })], { matchOnly: true })).rows[0].markup, undefined);
});

test('a sequence without a path is kept, with a warning', async (t) => {
  const warnings = [];
  const { texts } = await align(HELIX, records('YFPKFA', '', ''), { onWarning: (message) => warnings.push(message) });
  t.deepEqual(texts, ['YFPKFA', '------', '------']);
  t.regex(warnings.join('\n'), /^seq2: .*no path.*1 more$/);
  await t.throwsAsync(align(HELIX, []), { message: /no sequences/ });
});

test('only the hmmer2 engine includes an alignment', (t) => {
  t.throws(() => alignSequences(HELIX, { engine: 'hmmer3', include: alignmentOf(['YF']) }), { message: /hmmer2/ });
  t.throws(() => alignSequences(HELIX, { engine: 'hmmer4' }), { message: /engine must be one of/ });
});

for (const [engine, count] of Object.entries({ hmmer2: 2000, hmmer3: 900 })) {
  test(`neither threads nor the disk change the text of ${engine}`, async (t) => {
    const sequences = sampleSequences(GLOBIN, { count });
    const text = (options) => collectText(sequences, alignSequences(GLOBIN, { engine, ...options }));
    t.true(await text({ threads: 2, memoryBudget: 50_000 }) === await text({ threads: 0 }));
  });

  testStageContract(`alignSequences with ${engine}`, {
    create: () => alignSequences(HELIX, { engine, memoryBudget: 500 }),
    inputs: () => sampleSequences(HELIX, { count: 20 }),
  });
}
