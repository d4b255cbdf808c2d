// Single-linkage clusters of similar rows (Henikoff and Henikoff 1992), without a matrix of distances.
import { PackedRows } from './packed-rows.js';
import type { Cells } from './rows.js';
import type { Work } from './work.js';

/** The clusters, as lists of row indices. */
export function* singleLinkage(count: number, areLinked: (first: number, second: number) => boolean): Work<number[][]> {
  const unplaced = Int32Array.from({ length: count }, (_, row) => row);
  let remaining = count;

  const recruit = (member: number, cluster: number[]): void => {
    let kept = 0;
    for (let index = 0; index < remaining; index++) {
      const row = unplaced[index];
      if (areLinked(member, row)) cluster.push(row);
      else unplaced[kept++] = row;
    }
    remaining = kept;
  };

  const clusters: number[][] = [];
  while (remaining > 0) {
    const cluster = [unplaced[--remaining]];
    for (let next = 0; next < cluster.length && remaining > 0; next++) {
      recruit(cluster[next], cluster);
      yield;
    }
    clusters.push(cluster);
  }
  return clusters;
}

/** Links two rows if they are at least `identity` alike where both have a residue. */
export function clusterRows(rows: readonly Cells[], identity: number): Work<number[][]> {
  const packed = new PackedRows(rows);
  const farthest = 1 - Math.fround(identity);
  // No overlap is longer than the shorter row, so more mismatches than this settle a comparison early.
  const tooMany = Int32Array.from(rows, ({ length }) => Math.ceil(farthest * length * 1.000001));
  return singleLinkage(rows.length, (first, second) => {
    const most = Math.min(tooMany[first], tooMany[second]);
    return packed.mismatches(first, second, most) <= most
      && Math.fround(packed.overlapDistance(first, second)) <= farthest;
  });
}

/** For each row, one over the size of its cluster. */
export function clusterWeights(clusters: readonly number[][]): number[] {
  const weights = clusters.flat();
  for (const cluster of clusters) for (const row of cluster) weights[row] = 1 / cluster.length;
  return weights;
}
