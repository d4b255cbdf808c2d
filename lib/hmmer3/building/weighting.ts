// The weights of an alignment's rows relative to each other, and its clusters.
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { scaledTo } from '../../statistics/sums.js';
import { clusterWeights, singleLinkage } from '../../training/clusters.js';
import { PackedRows } from '../../training/packed-rows.js';
import { positionWeights } from '../../training/position-weights.js';
import { finish } from '../../training/work.js';
import { averageLinkageWeights } from './average-linkage.js';
import { standardCells } from './coded-rows.js';
import { weighingColumns } from './columns.js';
import type { BuildSettings } from './options.js';

/** Links two rows if at least `identity` of the shorter one's standard residues are the same in the other. */
export function clustersAt(identity: number, rows: readonly Uint8Array[], alphabet: Hmmer3Alphabet): number[][] {
  const packed = new PackedRows(rows.map((row) => standardCells(row, alphabet)));
  return finish(singleLinkage(rows.length, (first, second) => packed.identity(first, second) >= identity));
}

/** They sum to the number of rows. `marked` are the match columns, if they do not depend on the weights. */
export function weighRows(rows: readonly Uint8Array[], settings: BuildSettings, marked?: readonly number[]): number[] {
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  const relative = (): number[] => {
    switch (settings.weighting) {
      case 'position': {
        const columns = marked ?? weighingColumns(rows, alphabet);
        return positionWeights(rows.map((row) => standardCells(row, alphabet, columns)));
      }
      case 'gsc': return averageLinkageWeights(rows.map((row) => standardCells(row, alphabet)));
      case 'blosum': return clusterWeights(clustersAt(settings.weightIdentity, rows, alphabet));
      default: return rows.map(() => 1);
    }
  };
  return scaledTo(rows.length, relative());
}
