// Tree weights on a single-linkage tree. That comes from the minimum spanning tree (Gower and Ross 1969),
// which Prim's method finds without a matrix of distances.
import { type Clade, joinClades, leafWeight, newLeaf } from './clades.js';
import { PackedRows } from './packed-rows.js';
import type { Cells } from './rows.js';
import type { Work } from './work.js';

interface Edge {
  row: number;
  nearest: number;
  distance: number;
}

function* spanningTree(rows: readonly Cells[]): Work<Edge[]> {
  const packed = new PackedRows(rows);
  const outside = rows.map((_, row): Edge => ({ row, nearest: 0, distance: Infinity })).slice(1);
  const tree: Edge[] = [];
  const takeClosest = (newest: number): Edge => {
    let closest = 0;
    outside.forEach((edge, index) => {
      const distance = 1 - packed.identity(newest, edge.row);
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

export function* treeWeights(rows: readonly Cells[]): Work<number[]> {
  const leaves = rows.map(newLeaf);
  const edges = (yield* spanningTree(rows)).sort((a, b) => a.distance - b.distance);
  for (const { row, nearest, distance } of edges) joinClades(rootOf(leaves[row]), rootOf(leaves[nearest]), distance);
  return leaves.map(leafWeight);
}
