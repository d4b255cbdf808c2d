// Tree weights on an average-linkage tree (UPGMA; Sokal and Michener 1958). Ties change the weights, so they are broken
// as HMMER 3 breaks them: by the clades' places in a list, which each join reorders.
import { HmmstreamError } from '../../base/errors.js';
import { type Clade, joinClades, leafWeight, newLeaf } from '../../training/clades.js';
import { PackedRows } from '../../training/packed-rows.js';
import type { Cells } from '../../training/rows.js';

/** Their distances take 3.6 GB. */
const MOST_ROWS = 30_000;

interface Group {
  clade: Clade;
  /** Its row and column in the matrix of distances. */
  slot: number;
  nearest?: Group;
  nearestDistance: number;
}

const cell = (a: number, b: number): number => (a > b ? a * (a - 1) / 2 + b : b * (b - 1) / 2 + a);

function distanceMatrix(rows: readonly Cells[]): Float64Array {
  if (rows.length > MOST_ROWS) {
    const reason = `--wgsc takes at most ${MOST_ROWS} rows, and there are ${rows.length}; --wpb takes any number`;
    throw new HmmstreamError('limit', reason);
  }
  const packed = new PackedRows(rows);
  const distances = new Float64Array(rows.length * (rows.length - 1) / 2);
  for (let a = 1; a < rows.length; a++) for (let b = 0; b < a; b++) distances[cell(a, b)] = 1 - packed.identity(a, b);
  return distances;
}

export function averageLinkageWeights(rows: readonly Cells[]): number[] {
  const distances = distanceMatrix(rows);
  const between = (a: Group, b: Group): number => distances[cell(a.slot, b.slot)];
  const leaves = rows.map(newLeaf);
  const groups = leaves.map((clade, slot): Group => ({ clade, slot, nearestDistance: Infinity }));

  function findNearest(group: Group): void {
    group.nearestDistance = Infinity;
    for (const other of groups) {
      if (other === group || between(group, other) >= group.nearestDistance) continue;
      group.nearest = other;
      group.nearestDistance = between(group, other);
    }
  }

  function takeOut(place: number): Group {
    const group = groups[place];
    groups[place] = groups[groups.length - 1];
    groups.pop();
    return group;
  }

  groups.forEach(findNearest);
  while (groups.length > 1) {
    const least = groups.reduce((distance, group) => Math.min(distance, group.nearestDistance), Infinity);
    const first = groups.findIndex(({ nearestDistance }) => nearestDistance === least);
    const right = takeOut(groups.findIndex((other, place) => place > first && between(groups[first], other) === least));
    const left = takeOut(first);
    const [leftLeaves, rightLeaves] = [left.clade.leaves, right.clade.leaves];
    for (const other of groups) {
      distances[cell(left.slot, other.slot)]
        = (leftLeaves * between(left, other) + rightLeaves * between(right, other)) / (leftLeaves + rightLeaves);
    }
    const join: Group = { clade: joinClades(left.clade, right.clade, least / 2), slot: left.slot, nearestDistance: 0 };
    groups.push(join);
    for (const group of groups) {
      if (group !== join && between(group, join) <= group.nearestDistance) {
        group.nearest = join;
        group.nearestDistance = between(group, join);
      } else if (group === join || group.nearest === left || group.nearest === right) {
        findNearest(group);
      }
    }
  }
  return leaves.map(leafWeight);
}
