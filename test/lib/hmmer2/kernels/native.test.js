// Holds the add-on's filters to WebAssembly's results, to the last unit, and tries its checks of their arguments.
import test from 'ava';
import fc from 'fast-check';
import { createDiagonalTable, shuffling } from '#lib/hmmer2/kernels/diagonal-table';
import { createDomainTable } from '#lib/hmmer2/kernels/domain-table';
import { kernels } from '#lib/hmmer2/kernels/thread';
import { createViterbiBoundTable } from '#lib/hmmer2/kernels/viterbi-bound-table';
import { createViterbiTable } from '#lib/hmmer2/kernels/viterbi-table';
import { createProfile } from '#lib/hmmer2/model/profile';
import { packBatch, residuesAt } from '#lib/sequences/batch';
import { availablePaths, chooseKernels, nativeKernels } from '#lib/simd/native';
import { checkRefusals, testOnEachPath } from '../../../helpers/kernel-paths.js';
import { modelRecipes, randomModel, randomSequences, seeded, uniform } from '../../../helpers/random-models.js';

const NATIVE_PATHS = availablePaths().slice(1);
if (NATIVE_PATHS.length === 0) test.skip('the add-on does not run here', () => {});

const TABLES = [
  createViterbiBoundTable, createDomainTable, createDiagonalTable, (profile) => shuffling(createDiagonalTable(profile)),
];

/** With empty sequences, one that is far longer than the rest, and bytes that are no capital letters. */
function awkwardBatch(model, seed, count) {
  const random = uniform(seed);
  const sequences = randomSequences(model, seed, count, 150).map((sequence) =>
    (random() < 0.03 ? { name: 'empty', residues: '' } : sequence));
  if (random() < 0.5) sequences[count >> 1].residues = sequences.map(({ residues }) => residues).join('').slice(-2500);
  const { residues, offsets } = packBatch(sequences);
  for (let at = 0; at < residues.length; at++) if (random() < 0.02) residues[at] = 256 * random();
  return { batch: { residues, offsets }, positions: [...sequences.keys()].filter(() => random() < 0.9) };
}

testOnEachPath('every filter gives WebAssembly\'s results, in either layout', (t, path) => {
  fc.assert(fc.property(modelRecipes(1, 420), fc.constantFrom(1, 3, 20, 70, 200), (recipe, count) => {
    const model = randomModel(recipe);
    const profile = createProfile(model);
    const { batch, positions } = awkwardBatch(model, recipe.seed, count);
    const [expected, found] = ['wasm', path].map((choice) => {
      chooseKernels(choice);
      const tables = TABLES.map((create) => create(profile)).filter(Boolean);
      return tables.map((table) => [...kernels.filters.run(table, batch, positions)]);
    });
    t.deepEqual(found, expected);
  }), seeded(50));
}, NATIVE_PATHS);

testOnEachPath('a horizon changes no score or path, and most hold', (t) => {
  const counts = { tried: 0, held: 0 };
  fc.assert(fc.property(modelRecipes(1, 60), (recipe) => {
    const model = randomModel(recipe);
    const profile = createProfile(model);
    const { batch, positions } = awkwardBatch(model, recipe.seed, 200);
    const [bound, exact] = [createViterbiBoundTable(profile), createViterbiTable(profile)];
    kernels.filters.bounds(bound, batch, positions);
    positions.forEach((position, index) => {
      const residues = residuesAt(batch, position);
      const horizon = kernels.filters.horizon(bound, index, residues.length);
      if (!horizon) return;
      const whole = kernels.viterbi.align(exact, residues);
      t.deepEqual(kernels.viterbi.align(exact, residues, undefined, horizon), whole);
      counts.tried++;
      counts.held += Number(whole.score >= horizon.beyond);
    });
  }), seeded(80));
  t.true(counts.held > counts.tried / 2 && counts.held < counts.tried, JSON.stringify(counts));
}, NATIVE_PATHS.slice(1));

const smallProfile = () => createProfile(randomModel({ seed: 1, length: 40 }));

/** Cut short, without a body, with a code past the last symbol, and off a word's boundary. */
const badTables = (table) => [
  table.subarray(0, -1), table.subarray(0, 300), table.with(65, 40), Uint8Array.of(0, ...table).subarray(1),
].map((bad) => ({ table: bad }));

testOnEachPath('a filter refuses arguments that would take it outside an array', (t) => {
  const native = nativeKernels();
  const work = { residues: new Uint8Array(20), spans: Uint32Array.of(0, 9, 9, 20), results: new Float64Array(2) };
  const badWork = [
    { residues: new Uint8Array(19) }, { spans: Uint32Array.of(5, 4) }, { results: new Float64Array(1) },
  ];
  const { bytes } = createDiagonalTable(smallProfile());
  checkRefusals(t, native.bestDiagonals, { table: bytes, ...work }, [...badTables(bytes), ...badWork]);
  for (const { kernel, bytes, across } of [createViterbiBoundTable, createDomainTable].map((f) => f(smallProfile()))) {
    const good = { table: bytes, ...work, rows: new Uint8Array(40 * 128) };
    const changes = [...badWork, { rows: new Uint8Array(500) }];
    checkRefusals(t, native[kernel], good, [...badTables(bytes), ...changes]);
    if (!across) continue;
    const goodAcross = { ...good, table: across.bytes, reaches: new Uint32Array(2), margin: 9 };
    checkRefusals(t, native[`${kernel}Across`], goodAcross, [
      ...badTables(across.bytes), ...changes, { reaches: new Uint32Array(1) }, { margin: -1 },
    ]);
  }
}, NATIVE_PATHS);

testOnEachPath('the exact kernel refuses arguments that would take it outside an array', (t) => {
  const { bytes: table, vectors, rowBytes } = createViterbiTable(smallProfile());
  const memory = new Uint8Array(11 * rowBytes);
  const good = { table, vectors, residues: new Uint8Array(10), memory, row: 0, step: rowBytes };
  checkRefusals(t, nativeKernels().viterbiRows, good, [
    ...badTables(table), { vectors: 0 }, { vectors: vectors + 1 }, { residues: new Uint8Array(11) },
    { memory: memory.subarray(0, -1) }, { step: 8 }, ...[8, -8, 0.5, NaN, 2 ** 53].map((row) => ({ row })),
  ]);
}, NATIVE_PATHS);
