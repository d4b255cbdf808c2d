// Recognises the alignment that a model was built from, whose match columns the model remembers.
import { type Alignment, alignmentChecksum, columnCount } from '../../alignment/alignment.js';
import { HmmstreamError } from '../../base/errors.js';
import type { Model } from '../../model/model.js';

function refuse(reason: string): never {
  throw new HmmstreamError('usage', `${reason}; --withali adds any alignment`);
}

/** Each node's column, from 0. */
export function trainingColumns({ name, map, checksum, origin }: Model, alignment: Alignment): number[] {
  if (!map) refuse(`model ${name} has no map of the columns that it was built from`);
  if (origin === 'hmmer3') refuse(`model ${name} is from HMMER 3, so the alignment cannot be verified`);
  const found = alignmentChecksum(alignment);
  if (found !== checksum) {
    refuse(`model ${name} was built from another alignment: its checksum is ${checksum}, and this one's is ${found}`);
  }
  const fits = map.every((column, node) => column > (map[node - 1] ?? 0) && column <= columnCount(alignment));
  if (!fits) refuse(`the map of model ${name} does not fit this alignment's columns`);
  return Array.from(map, (column) => column - 1);
}
