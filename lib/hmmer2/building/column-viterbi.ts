// Aligns a whole alignment to a model: single-domain Viterbi in which each column, a mixture of residues and gaps,
// takes the place of a residue. Scores are integers, and HMMER 2 truncates after adding each fractional term.
import { type Alignment, columnCount } from '../../alignment/alignment.js';
import { HmmstreamError } from '../../base/errors.js';
import { MAX_ALIGNMENT_CELLS } from '../../base/limits.js';
import { sum32 } from '../../model/arithmetic.js';
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import { scaledTo } from '../../statistics/sums.js';
import { columnCounts, toRow } from '../../training/rows.js';
import type { Work } from '../../training/work.js';
import type { Profile } from '../model/profile.js';

const { fround, max, trunc } = Math;

/** A cell of the trace holds its match state's source in two bits, and a flag for each of the other two states. */
const FROM_MATCH = 0, FROM_INSERT = 1, FROM_BEGIN = 2, FROM_DELETE = 3;
const SOURCE_BITS = 3, INSERT_CONTINUES = 4, DELETE_CONTINUES = 8;

function addScaled(cell: number, score: number, share: number): number {
  return score === -Infinity ? score : trunc(fround(fround(cell) + fround(score * share)));
}

function emit(cell: number, scores: Float32Array, start: number, frequencies: Float32Array): number {
  let total = cell;
  for (let symbol = 0; symbol < frequencies.length; symbol++) {
    if (frequencies[symbol] > 0) total = addScaled(total, scores[start + symbol], frequencies[symbol]);
  }
  return total;
}

/** The M, I and D cells of one column. Node k is entry k. */
const emptyCells = (nodes: number): Float64Array[] => [0, 1, 2].map(() => new Float64Array(nodes + 1).fill(-Infinity));

function traceBack(trace: Uint8Array, length: number, end: { column: number; node: number }): number[] {
  const columns = new Array<number>(length).fill(-1);
  for (let { column, node } = end, state = FROM_MATCH; state !== FROM_BEGIN;) {
    const cell = trace[column * length + node - 1];
    if (state === FROM_MATCH) {
      columns[--node] = column--;
      state = cell & SOURCE_BITS;
    } else if (state === FROM_INSERT) {
      column--;
      state = cell & INSERT_CONTINUES ? FROM_INSERT : FROM_MATCH;
    } else {
      node--;
      state = cell & DELETE_CONTINUES ? FROM_DELETE : FROM_MATCH;
    }
  }
  return columns;
}

/** The column, from 0, that each node matches, or −1. */
export function* alignColumns(profile: Profile, alignment: Alignment): Work<number[]> {
  const { length, alphabet, transitions, special } = profile;
  const columns = columnCount(alignment);
  if (columns * length > MAX_ALIGNMENT_CELLS) {
    throw new HmmstreamError('limit', `columns times nodes may be at most ${MAX_ALIGNMENT_CELLS}`);
  }
  const weights = scaledTo(1, alignment.rows.map(({ weight = 1 }) => weight));
  const mixtures = Float32Array.from(columnCounts(alignment.rows.map(toRow), weights, alphabet));
  const trace = new Uint8Array(columns * length);
  const move = (node: number, kind: number): number => (node > 0 ? transitions[(node - 1) * MOVES + kind] : -Infinity);
  let [previous, current] = [emptyCells(length), emptyCells(length)];
  let leading = 0, trailing = -Infinity, wasOccupied = 0;
  let end: { column: number; node: number } | undefined;

  for (let column = 0; column < columns; column++, [previous, current] = [current, previous]) {
    const frequencies = mixtures.subarray(column * alphabet.size, (column + 1) * alphabet.size);
    const occupied = sum32(frequencies);
    const [[lastM, lastI, lastD], [M, I, D]] = [previous, current];
    trailing = addScaled(trailing, special.cc, occupied);
    for (let node = 1; node <= length; node++) {
      const scores = (node - 1) * alphabet.symbols.length;
      const sources = [
        lastM[node - 1] + move(node - 1, MM),
        addScaled(lastI[node - 1], move(node - 1, IM), wasOccupied),
        leading + special.nb + profile.entry[node - 1],
        lastD[node - 1] + move(node - 1, DM),
      ];
      const opened = addScaled(lastM[node], move(node, MI), occupied);
      const extended = addScaled(lastI[node], move(node, II), fround(wasOccupied * occupied));
      const skipped = M[node - 1] + move(node - 1, MD);
      const stillSkipped = D[node - 1] + move(node - 1, DD);
      M[node] = emit(max(...sources), profile.match, scores, frequencies);
      I[node] = emit(max(opened, extended), profile.insert, scores, frequencies);
      D[node] = max(skipped, stillSkipped);
      trace[column * length + node - 1] = sources.indexOf(max(...sources))
        | (extended > opened ? INSERT_CONTINUES : 0) | (stillSkipped > skipped ? DELETE_CONTINUES : 0);
      const leaving = M[node] + profile.exit[node - 1] + special.ec;
      if (leaving > trailing) [trailing, end] = [leaving, { column, node }];
    }
    leading = addScaled(leading, special.nn, occupied);
    wasOccupied = occupied;
    yield;
  }
  if (!end || trailing === -Infinity) throw new HmmstreamError('format', 'the model has no path for this alignment');
  return traceBack(trace, length, end);
}
