// The tree weights of Gerstein, Sonnhammer and Chothia (1994). The single-linkage tree comes from the minimum
// spanning tree (Gower and Ross 1969), which Prim's method finds without a matrix of distances.
import { PackedRows } from './packed-rows.js';
import type { Row } from './rows.js';
import type { Work } from './work.js';

interface Edge {
  row: number;
  nearest: number;
  distance: number;
}

interface Clade {
  height: number;
  /** The length of all the branches below it. */
  branches: number;
  leaves: number;
  parent?: Clade;
  /** Its share of its parent's weight. */
  share: number;
}

function* spanningTree(rows: readonly Row[]): Work<Edge[]> {
  const packed = new PackedRows(rows);
  const outside = rows.map((_, row): Edge => ({ row, nearest: 0, distance: Infinity })).slice(1);
  const tree: Edge[] = [];
  const takeClosest = (newest: number): Edge => {
    let closest = 0;
    outside.forEach((edge, index) => {
      const matches = packed.overlap(newest, edge.row) - packed.mismatches(newest, edge.row);
      const distance = 1 - matches / Math.min(rows[newest].length, rows[edge.row].length);
      if (distance < edge.distance) Object.assign(edge, { nearest: newest, distance });
      if (edge.distance < outside[closest].distance) closest = index;
    });
    return outside.splice(closest, 1)[0];
  };
  while (outside.length > 0) {
    tree.push(takeClosest(tree.at(-1)?.row ?? 0));
    yield;
  }
  return tree;
}

function rootOf(leaf: Clade): Clade {
  let clade = leaf;
  while (clade.parent) clade = clade.parent;
  return clade;
}

function join(left: Clade, right: Clade, height: number): void {
  const mass = (child: Clade): number => height - child.height + child.branches;
  const parent = { height, branches: mass(left) + mass(right), leaves: left.leaves + right.leaves, share: 1 };
  for (const child of [left, right]) {
    child.parent = parent;
    child.share = parent.branches > 0 ? mass(child) / parent.branches : child.leaves / parent.leaves;
  }
}

export function* treeWeights(rows: readonly Row[]): Work<number[]> {
  const leaves = rows.map((): Clade => ({ height: 0, branches: 0, leaves: 1, share: 1 }));
  const edges = (yield* spanningTree(rows)).sort((a, b) => a.distance - b.distance);
  for (const { row, nearest, distance } of edges) join(rootOf(leaves[row]), rootOf(leaves[nearest]), distance);
  return leaves.map((leaf) => {
    let weight = 1;
    for (let clade: Clade | undefined = leaf; clade; clade = clade.parent) weight *= clade.share;
    return weight;
  });
}
