// Builds a model of an alignment that is still a list of local paths through an earlier one, as jackhmmer's are. It is
// the model of the rows laid out, with the nodes as the match columns; but laid out, most of such an alignment is
// padding. All threads wait for this between two rounds, so it takes three short passes over the packed steps.
import type { AlignmentHeader } from '../../alignment/alignment.js';
import { ColumnLayout } from '../../alignment/layout.js';
import { DD, DM, type Hmmer3Model, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { scaledTo } from '../../statistics/sums.js';
import { markedColumns } from '../../training/columns.js';
import { checksumOf, encodeRow, residueFlags } from './coded-rows.js';
import { isFragment } from './columns.js';
import { countSymbol, emptyNodes, type Nodes } from './counts.js';
import { buildFromAlignment } from './from-alignment.js';
import { buildFromCounts } from './from-counts.js';
import type { BuildSettings } from './options.js';
import { asTracedSequence, DELETE, INSERT, MATCH, type PackedPath, STATE_SHIFT, SYMBOL_MASK } from './packed-paths.js';

export interface LocalPaths {
  header: AlignmentHeader & { name: string };
  /** The number of nodes. */
  length: number;
  /** It is called several times. */
  rows(): Iterable<PackedPath>;
}

const AMINO = HMMER3_ALPHABETS.amino;
/** A step below this is a standard residue in a match state. */
const SIZE = AMINO.size;
const IS_RESIDUE = residueFlags(AMINO);
/** By the state before and the state after. No path goes between an insert and a delete state. */
const MOVE = Uint8Array.of(MM, MI, MD, IM, II, II, DM, DD, DD);

const moveAt = (node: number, from: number, to: number): number => node * MOVES + MOVE[3 * from + to];

/** Adds a row's residues to the tallies of their nodes, and widens the inserts to fit it. Returns its residue count. */
function survey({ modelFrom, steps }: PackedPath, tallies: Float64Array, widths: Uint32Array): number {
  const size = SIZE;
  let residues = 0;
  for (let at = 0, node = modelFrom - 1, inserted = 0; at < steps.length; at++) {
    const step = steps[at];
    if (step < size) {
      tallies[node++ * size + step]++;
      residues++;
      inserted = 0;
      continue;
    }
    const state = step >> STATE_SHIFT;
    if (state !== DELETE) residues += IS_RESIDUE[step & SYMBOL_MASK];
    inserted = state === INSERT ? inserted + 1 : 0;
    if (state === INSERT) widths[node] = Math.max(widths[node], inserted);
    else node++;
  }
  return residues;
}

/** As in `positionWeights`, a node's unit goes evenly to its kinds of residue, and a kind's part to its rows. */
function sharesOf(tallies: Float64Array): Float64Array {
  const shares = new Float64Array(tallies.length);
  for (let start = 0; start < tallies.length; start += SIZE) {
    const ofNode = tallies.subarray(start, start + SIZE);
    const kinds = ofNode.reduce((sum, count) => sum + Math.sign(count), 0);
    shares.set(ofNode.map((count) => 1 / (kinds * count)), start);
  }
  return shares;
}

function meanShare({ modelFrom, steps }: PackedPath, shares: Float64Array): number {
  const size = SIZE;
  let total = 0;
  let count = 0;
  for (let at = 0, node = modelFrom - 1; at < steps.length; at++) {
    const step = steps[at];
    if (step < size) {
      total += shares[node++ * size + step];
      count++;
    } else if (step >> STATE_SHIFT !== INSERT) {
      node++;
    }
  }
  return count && total / count;
}

/** A fragment lacks all that is outside its residues, such as the `*` that ends a query. */
function trimmed({ modelFrom, steps }: PackedPath): PackedPath {
  const isResidue = (step: number): boolean => IS_RESIDUE[step & SYMBOL_MASK] === 1;
  const first = Math.max(steps.findIndex(isResidue), 0);
  return { modelFrom: modelFrom + first, steps: steps.subarray(first, steps.findLastIndex(isResidue) + 1) };
}

/** Counts as `countPath` does. A whole row deletes the nodes that it does not reach, and a fragment ignores them. */
function countRow(
  counts: Nodes, length: number, { modelFrom, steps }: PackedPath, isWhole: boolean, weight: number,
): void {
  const { match, insert, transitions } = counts;
  const size = SIZE, moves = MOVES, onward = MM;
  let previous = MATCH;
  let node = isWhole ? 0 : modelFrom - 1;
  for (; node < modelFrom - 1; node++, previous = DELETE) transitions[moveAt(node, previous, DELETE)] += weight;
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at];
    const state = step >> STATE_SHIFT;
    if (at > 0 || isWhole || node === 0) transitions[moveAt(node, previous, state)] += weight;
    if (state !== INSERT) node++;
    if (at === steps.length - 1 && !isWhole && node < length) return;
    if (state === MATCH) countSymbol(AMINO, step, weight, match, node - 1);
    else if (state === INSERT) countSymbol(AMINO, step & SYMBOL_MASK, weight, insert, node);
    previous = state;
    if (state !== MATCH) continue;
    // Nearly all steps are in such runs.
    for (; at + 2 < steps.length && steps[at + 1] < size; node++) {
      transitions[node * moves + onward] += weight;
      match[node * size + steps[++at]] += weight;
    }
  }
  if (steps.length === 0) return;
  for (; node < length; node++, previous = DELETE) transitions[moveAt(node, previous, DELETE)] += weight;
  transitions[moveAt(node, previous, MATCH)] += weight;
}

function* laidOut({ header: { name }, length, rows }: LocalPaths): Generator<{ name: string; text: string }> {
  const layout = new ColumnLayout(length, AMINO, { upperCase: true });
  for (const row of rows()) layout.fit(asTracedSequence(row, name));
  for (const row of rows()) yield { name, text: layout.row(asTracedSequence(row, name)).text };
}

function* codedRows(paths: LocalPaths): Generator<Uint8Array> {
  for (const { text } of laidOut(paths)) yield encodeRow(text, AMINO);
}

/** A checksum takes every row laid out, so it can be left out. */
export function buildFromPaths(paths: LocalPaths, settings: BuildSettings, withChecksum: boolean): Hmmer3Model {
  const { length } = paths;
  const { weighting, effectiveCount, fragmentFraction } = settings;
  const [tallies, widths] = [new Float64Array(length * SIZE), new Uint32Array(length + 1)];
  const residueCounts = Array.from(paths.rows(), (row) => survey(row, tallies, widths));
  const rowCount = residueCounts.length;
  const reference = Array.from(widths, (width) => '.'.repeat(width)).join('x');
  const header = { ...paths.header, markup: { RF: reference } };
  // These compare rows with each other, inserts and all.
  if (weighting === 'gsc' || weighting === 'blosum' || effectiveCount === 'clusters') {
    return buildFromAlignment({ ...header, rows: [...laidOut(paths)] }, settings).model;
  }

  const shares = sharesOf(tallies);
  const weights = weighting === 'position'
    ? scaledTo(rowCount, Array.from(paths.rows(), (row) => meanShare(row, shares)))
    : residueCounts.map(() => 1);
  const counts = emptyNodes('amino', length);
  let index = 0;
  for (const row of paths.rows()) {
    const isWhole = !isFragment(residueCounts[index], reference.length, fragmentFraction);
    countRow(counts, length, isWhole ? row : trimmed(row), isWhole, Math.fround(weights[index++]));
  }
  const checksum = withChecksum ? checksumOf(codedRows(paths)) : undefined;
  return buildFromCounts({ header, rowCount, columns: markedColumns(reference), counts, checksum }, settings);
}
