// Single-linkage clusters of similar rows (Henikoff and Henikoff 1992), without a matrix of distances.
import { PackedRows } from './packed-rows.js';
import type { Row } from './rows.js';
import type { Work } from './work.js';

/** The clusters, as lists of row indices. Two rows are linked if they are at least `identity` alike. */
export function* clusterRows(rows: readonly Row[], identity: number): Work<number[][]> {
  const packed = new PackedRows(rows);
  const farthest = 1 - Math.fround(identity);
  // No overlap is longer than the shorter row, so more mismatches than this settle a comparison early.
  const tooMany = Int32Array.from(rows, ({ length }) => Math.ceil(farthest * length * 1.000001));
  const unplaced = Int32Array.from(rows.keys());
  let remaining = rows.length;

  const recruit = (member: number, cluster: number[]): void => {
    let kept = 0;
    for (let index = 0; index < remaining; index++) {
      const row = unplaced[index];
      const most = Math.min(tooMany[member], tooMany[row]);
      const mismatches = packed.mismatches(member, row, most);
      if (mismatches <= most && Math.fround(packed.overlapDistance(member, row)) <= farthest) cluster.push(row);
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
