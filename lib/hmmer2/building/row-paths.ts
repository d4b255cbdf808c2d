// The state path of an aligned row, given which columns are the model's nodes.
import { isGap } from '../../alignment/alignment.js';
import type { DomainPath } from '../../model/path.js';

/** A row node by node. Both lists count nodes from 1. */
interface NodeStates {
  /** M, D, or nothing for a node outside the path. */
  states: ('M' | 'D' | '')[];
  /** The residues after each node. The first entry is the leading flank, and the last the trailing one. */
  inserts: number[];
}

/** `columns` gives each node's column, from 0 and rising; a node that has none takes −1. */
function readRow(text: string, columns: readonly number[]): NodeStates {
  const row: NodeStates = { states: [''], inserts: [] };
  let next = 0;
  const residuesBefore = (end: number): number => {
    let count = 0;
    for (; next < end; next++) if (!isGap(text, next)) count++;
    return count;
  };
  // A first node without a column leaves the flank to end at the first node that has one.
  row.inserts.push(residuesBefore(columns.find((column) => column >= 0) ?? text.length));
  columns.forEach((column, node) => {
    if (column >= 0) next = column + 1;
    row.states.push(column < 0 || isGap(text, column) ? 'D' : 'M');
    row.inserts.push(residuesBefore(node + 1 < columns.length ? columns[node + 1] : text.length));
  });
  return row;
}

function toPath({ states, inserts }: NodeStates): DomainPath {
  const modelFrom = states.findIndex(Boolean);
  const modelTo = states.findLastIndex(Boolean);
  const steps: string[] = [];
  let residues = 0;
  for (let node = modelFrom; node <= modelTo; node++) {
    const inserted = node < modelTo ? inserts[node] : 0;
    steps.push(inserted > 0 ? states[node] + 'I'.repeat(inserted) : states[node]);
    residues += Number(states[node] === 'M') + inserted;
  }
  const [flank] = inserts;
  return { sequenceFrom: flank + 1, sequenceTo: flank + residues, modelFrom, modelTo, states: steps.join('') };
}

function trimDeletes({ states, inserts }: NodeStates): void {
  const last = states.length - 1;
  for (let node = 1; states[node] === 'D'; node++) {
    states[node] = '';
    if (inserts[node] > 0) break;
  }
  for (let node = last; states[node] === 'D'; node--) {
    states[node] = '';
    if (inserts[node - 1] > 0) break;
  }
}

/** Plan 7 has an insert only between two matches, so an insert gives up residues to its neighbours until it is. */
function repairInserts({ states, inserts }: NodeStates): void {
  const last = states.length - 1;
  const promote = (insert: number, node: number): void => {
    inserts[insert]--;
    states[node] = 'M';
  };
  for (let node = 1; node < last; node++) {
    const betterAsNext = states[node] === '' && inserts[node] === 1 && states[node + 1] === 'D';
    if (inserts[node] > 0 && states[node] !== 'M' && !betterAsNext) promote(node, node);
    if (inserts[node] > 0 && states[node + 1] !== 'M') promote(node, node + 1);
  }
  if (states.some(Boolean)) return;
  if (inserts[0] > 0) promote(0, 1);
  else promote(last, last);
}

/** The path that keeps every residue in its column, though it may join states that Plan 7 does not. */
export function literalPath(text: string, columns: readonly number[]): DomainPath {
  return toPath(readRow(text, columns));
}

/** A path that Plan 7 allows, for a row with at least one residue. A fragment's outer gaps are not deletions. */
export function trainingPath(text: string, columns: readonly number[], isFragment: boolean): DomainPath {
  const row = readRow(text, columns);
  if (isFragment) trimDeletes(row);
  repairInserts(row);
  return toPath(row);
}
