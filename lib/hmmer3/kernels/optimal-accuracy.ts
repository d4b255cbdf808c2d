// The alignment with the greatest sum of posteriors: the driver of assembly/accuracy.ts and accuracy-trace.ts.
import type { DomainPath } from '../../model/path.js';
import { FLOAT_LANES, type FloatTables } from './forward-table.js';
import type { PosteriorMatrix } from './posterior-matrix.js';
import type { Workspace } from './workspace.js';

/** The places in a row, and in the tracer. */
const N = 0, C = 1;
const NEXT_STEP = 2, SEQUENCE_FROM = 3, SEQUENCE_TO = 4, MODEL_FROM = 5, MODEL_TO = 6, TRACER_BYTES = 28;

export type Posteriors = Pick<PosteriorMatrix, 'blocks' | 'records' | 'cells' | 'load'>;

export interface AlignedPath extends DomainPath {
  /** A character for each step. */
  posteriors: string;
  /** For each residue of the piece, flanks too, the probability of the state that emits it. */
  probabilities: Float32Array;
  /** Their mean. */
  accuracy: number;
}

/**
 * Aligns the residues of a unihit matrix that keeps its cells. The probabilities are a view of the workspace.
 * Unless it `spells`, the states and posteriors are left empty.
 */
export function alignOptimally(
  space: Workspace, matrix: Posteriors, tables: FloatTables, spells: boolean,
): AlignedPath {
  const { blocks, records, cells } = matrix;
  const { nodes, vectors, gates: { address: gates } } = tables;
  const width = FLOAT_LANES * (1 + 3 * vectors);
  const mostSteps = blocks.length + nodes;
  const rows = space.allocate(4 * width * (blocks.rows + 1));
  const probabilities = space.allocate(4 * blocks.length);
  const stepsEnd = space.allocate(2 * mostSteps) + mostSteps;
  const tracer = space.allocateZeros(TRACER_BYTES);
  const { kernels, bytes, floats, words } = space;
  const first = rows / 4;
  const checkpoints: Float32Array[] = [];

  /** Returns the place of the block's last row. */
  function fill(block: number): number {
    matrix.load(block);
    if (block > 0) floats.set(checkpoints[block], first);
    else floats.fill(-Infinity, first, first + width)[first + N] = 0;
    kernels.accuracy(gates, vectors, blocks.size(block), records, cells, rows, Number(tables.isGated));
    return first + width * blocks.size(block);
  }
  let last = fill(0);
  for (let block = 1; block < blocks.count; block++) {
    checkpoints[block] = floats.slice(last, last + width);
    last = fill(block);
  }
  const accuracy = Math.fround(floats[last + C] / blocks.length);

  const at = tracer / 4;
  words[at + NEXT_STEP] = stepsEnd;
  for (let block = blocks.count - 1; block >= 0; block--) {
    if (block < blocks.count - 1) fill(block);
    kernels.traceAccuracy(
      tracer, gates, vectors, nodes, blocks.top(block), blocks.size(block), records, cells, rows,
      probabilities, mostSteps,
    );
  }
  return {
    sequenceFrom: words[at + SEQUENCE_FROM],
    sequenceTo: words[at + SEQUENCE_TO],
    modelFrom: words[at + MODEL_FROM],
    modelTo: words[at + MODEL_TO],
    states: spells ? bytes.toString('latin1', words[at + NEXT_STEP], stepsEnd) : '',
    posteriors: spells ? bytes.toString('latin1', words[at + NEXT_STEP] + mostSteps, stepsEnd + mostSteps) : '',
    probabilities: floats.subarray(probabilities / 4, probabilities / 4 + blocks.length),
    accuracy,
  };
}
