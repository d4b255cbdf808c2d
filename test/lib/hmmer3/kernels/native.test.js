// Tries the add-on's HMMER 3 kernels with bad arguments, and with a memory full of junk.
import test from 'ava';
import { seededDraws } from '#lib/hmmer3/scoring/random';
import { availablePaths, nativeKernels } from '#lib/simd/native';
import { checkRefusals, testOnEachPath } from '../../../helpers/kernel-paths.js';

const NATIVE_PATHS = availablePaths().slice(1);
if (NATIVE_PATHS.length === 0) test.skip('the add-on does not run here', () => {});

const [VECTORS, COUNT] = [13, 10];
/** Each region has this much room, and the first of them is never used. */
const ROOM = 2 ** 18, REGIONS = 9;
const NOT_COUNTS = [-8, 0.5, NaN, 2 ** 53];

/** An argument that is an address, with the bytes that the kernel may touch there. */
class Region {
  constructor(bytes) {
    this.bytes = bytes;
  }
}

/** For each kernel: its arguments after the memory, in order, and changes that must be refused. */
function specimens(width) {
  const at = (bytes) => new Region(bytes);
  const rows = {
    table: at(64 * (8 + VECTORS * (11 + 32))), vectors: VECTORS, matrix: at(128 * COUNT * VECTORS),
    state: at(128 * (1 + VECTORS)), residues: at(COUNT), count: COUNT, records: at(16 * COUNT),
    otherState: 0, otherResidues: 0, otherCount: 0, otherRecords: 0,
  };
  const pair = {
    ...rows, matrix: 0, otherState: rows.state, otherResidues: at(COUNT - 1), otherCount: COUNT - 1,
    otherRecords: at(16 * (COUNT - 1)),
  };
  const span = { start: 100, end: 100 + COUNT };
  const badSpans = [{ start: 101 + COUNT }, { end: ROOM * REGIONS + 1 }, ...NOT_COUNTS.map((end) => ({ end }))];
  const badCounts = [2 ** 31, ...NOT_COUNTS].map((count) => ({ count }));
  const bound = (vectors) =>
    ({ table: at(width * (3 + 37 * vectors)), vectors, targets: at(20 * 3), count: 3, cells: at(2 * vectors * width) });
  return {
    ssvStrip: [{
      gains: at(32 * 11 * width), vectors: 11, residues: at(COUNT), offsets: at(8), count: 1, edges: at(4 * COUNT),
      step: 4, results: at(width), floors: at(width), rises: at(1), compares: 1,
    }, [{ vectors: 17 }, ...badCounts]],
    msv: [
      { costs: at(32 * VECTORS * width), vectors: VECTORS, bias: 9, toEnter: 60, ...span, row: at(VECTORS * width) },
      [{ bias: 256 }, { toEnter: -1 }, ...badSpans],
    ],
    viterbiMayReach: [bound(VECTORS), badCounts],
    'viterbiMayReach, side by side': [bound(2), badCounts],
    viterbi: [
      { table: at(width * (1 + 40 * VECTORS)), vectors: VECTORS, leave: -9, ...span, cells: at(2 * VECTORS * width) },
      [{ leave: 1 }, { leave: NaN }, ...badSpans],
    ],
    nextViterbiSeed: [{
      table: at(width * (1 + 40 * VECTORS)), vectors: VECTORS, leave: -9, threshold: 13_000, ...span,
      cells: at(3 * VECTORS * width), seed: at(8 + 2 * VECTORS * width),
    }, [{ leave: 1 }, { threshold: NaN }, { threshold: 2 ** 15 }, ...badSpans]],
    listSeedDiagonals: [{
      gains: at(256 * 600), rowBytes: 600, nodes: 88, floor: 20, pairs: at(COUNT), count: COUNT, from: 0, to: 108,
      list: at(4 * (108 + 4 * width)), columns: at(16 * 90),
    }, [{ nodes: 89 }, { floor: 256 }, { from: 109 }, { to: 2 ** 31 }, ...badCounts]],
    forward: [rows, [...badCounts, { otherCount: 1 }]],
    backward: [rows, badCounts],
    'forward, side by side': [pair, [{ otherCount: COUNT + 1 }]],
    'backward, side by side': [pair, [{ otherCount: COUNT + 1 }]],
    addUses: [
      { vectors: VECTORS, count: COUNT, records: rows.records, matrix: rows.matrix, uses: at(128 * VECTORS) },
      badCounts,
    ],
    accuracy: [{
      gates: at(512 * VECTORS), vectors: VECTORS, count: COUNT, records: rows.records, matrix: rows.matrix,
      rows: at((COUNT + 1) * 64 * (1 + 3 * VECTORS)), isGated: 1,
    }, badCounts],
  };
}

const kernelOf = (native, name) => native[`hmmer3_${name.split(',')[0]}`];

/** Gives each region an address, and lists them. `offsets` describes one sequence. */
function layOut(numbers, memory) {
  const regions = [];
  const good = Object.fromEntries(Object.entries(numbers).map(([name, value]) =>
    [name, value instanceof Region ? ROOM * regions.push([name, value.bytes]) : value]));
  if (good.offsets) new Uint32Array(memory.buffer, good.offsets).set([0, COUNT]);
  return { good: { memory, ...good }, regions };
}

testOnEachPath('a kernel refuses arguments that would take it outside the memory', (t) => {
  const native = nativeKernels();
  for (const [name, [numbers, changes]] of Object.entries(specimens(native.vectorBytes))) {
    const memory = new Uint8Array(ROOM * REGIONS);
    const { good, regions } = layOut(numbers, memory);
    const badPlaces = regions.flatMap(([key, bytes]) =>
      [memory.length - bytes + 1, ...NOT_COUNTS].map((address) => ({ [key]: address })));
    const badVectors = (numbers.vectors ? [0, 2 ** 16 + 1, ...NOT_COUNTS] : []).map((vectors) => ({ vectors }));
    checkRefusals(t, kernelOf(native, name), good, [...badPlaces, ...badVectors, ...changes]);
  }
}, NATIVE_PATHS);

testOnEachPath('whatever the memory holds, a kernel ends, and writes only in its regions', (t) => {
  const native = nativeKernels();
  const draw = seededDraws(1);
  // The second makes every limit the lowest word, and every move a gain.
  const fillings = [() => 256 * draw(), (_, at) => (at % ROOM < 2 * 64 ? [0, 128] : [255, 1])[at % 2]];
  for (const junk of fillings.map((filling) => new Uint8Array(ROOM * REGIONS).map(filling))) {
    for (const [name, [numbers]] of Object.entries(specimens(native.vectorBytes))) {
      const memory = junk.slice();
      const { good, regions } = layOut(numbers, memory);
      kernelOf(native, name)(...Object.values(good));
      for (const [key, bytes] of regions) memory.set(junk.subarray(good[key], good[key] + bytes), good[key]);
      t.true(Buffer.compare(memory, junk) === 0, name);
    }
  }
}, NATIVE_PATHS);
