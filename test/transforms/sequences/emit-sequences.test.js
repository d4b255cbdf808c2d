import test from 'ava';
import { withMode } from '#lib/hmmer2/model/modes';
import { emitAlignments, emitSequences, loadModels } from 'hmmstream';
import { collect, collectText, sampleSequences } from 'hmmstream/testing';
import { assertClose, build, parseAlignments } from '../../helpers/alignments.js';
import { fixturePath } from '../../helpers/files.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const [GLOBIN] = await loadModels(fixturePath('globin-hmmer.hmm'));
const [HELIX] = await loadModels(fixturePath('helix.hmm'));
const { model: GAPPY } = build(['AC..G', 'A-..G', 'ACTTG', 'AC..G'], { architecture: 'gaps', weighting: 'none' });

test('the consensus is that of hmm2emit -c', async (t) => {
  const [helix, globin] = await collect([HELIX, GLOBIN], emitSequences({ consensus: true }));
  t.like(helix, { name: 'helix', residues: 'yFpkfa' });
  t.is(globin.residues.slice(0, 50), 'vLsaaekqlvkslwgkveanveevgaeaLarllvvyPetkefFpkfkdls');
});

test('an insert that most paths take is a run of x in the consensus', async (t) => {
  const alignment = { rows: [1, 2, 3, 4].map((row) => ({ name: `${row}`, text: 'ATTTTG' })), markup: { RF: 'x....x' } };
  const { model } = build(alignment, { architecture: 'reference' });
  const [{ residues }] = await collect([model], emitSequences({ consensus: true }));
  // I→I is 12.1331 / 16.2882, so the mean run is 3.9.
  t.is(residues, 'axxxg');
});

test('residues and moves come with the model\'s probabilities, in any mode', async (t) => {
  const text = await collectText([withMode(GAPPY, 'fs')], emitAlignments({ count: 4000, seed: 2 }));
  const [{ rows, markup }] = await parseAlignments(text);
  const second = markup.RF.indexOf('x', 1);
  const matched = rows.filter((row) => row.text[0] !== '-');
  const share = (some, test) => some.filter((row) => test(row.text)).length / some.length;
  // Four standard errors.
  assertClose(t, [
    share(rows, (row) => row[0] === '-'),
    share(matched, (row) => row[0] === 'A'),
    share(matched, (row) => row[second] === '-'),
  ], [1 / 6, 5 / 8, 1.0135 / 4.8352], 0.033);
});

test('a seed gives the same sequences as records, as an alignment and as test data', async (t) => {
  const options = { count: 3, seed: 7 };
  const sequences = await collect([GLOBIN, GLOBIN], emitSequences(options));
  const alignments = await parseAlignments(await collectText([GLOBIN, GLOBIN], emitAlignments(options)));
  t.deepEqual(sequences.map(({ name }) => name), [1, 2, 3, 1, 2, 3].map((number) => `globin-${number}`));
  t.is(new Set(sequences.map(({ residues }) => residues)).size, 6);
  t.deepEqual(
    alignments.flatMap(({ rows }) => rows.map(({ text }) => text.replace(/\W/g, '').toUpperCase())),
    sequences.map(({ residues }) => residues),
  );
  t.deepEqual(sampleSequences(GLOBIN, options), sequences.slice(0, 3));
});

test('a model that cannot finish a sequence is refused', (t) => {
  const withMoves = (...moves) =>
    ({ ...GAPPY, transitions: Float32Array.of(...moves, ...GAPPY.transitions.subarray(7)) });
  t.throws(() => sampleSequences(withMoves(0, 0, 0, 1, 0, 1, 0)), { message: /match state 1 has no way on/ });
  t.throws(() => sampleSequences(withMoves(0, 1, 0, 0, 1, 1, 0)), { message: /insert state 1 has no way on/ });
});

for (const [name, stage] of Object.entries({ emitSequences, emitAlignments })) {
  testStageContract(name, { create: () => stage({ seed: 1, count: 40 }), inputs: () => [HELIX, GAPPY, HELIX] });
}
