// Recognises the alignment that a model was built from, and gives its rows' paths through the model.
import { type Alignment, columnCount } from '../../alignment/alignment.js';
import type { TracedSequence } from '../../alignment/layout.js';
import { traceRow } from '../../alignment/row-path.js';
import { HmmstreamError } from '../../base/errors.js';
import type { Hmmer3Model } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { checksumOf, encodeRow } from '../building/coded-rows.js';

export function trainingRows({ name, map, hmmer3 }: Hmmer3Model, alignment: Alignment): TracedSequence[] {
  const { checksum, alphabet } = hmmer3;
  const refusal = (reason: string): Error => new HmmstreamError('usage', `model ${name} ${reason}`);
  if (!map) throw refusal('has no map of the columns that it was built from');
  if (checksum === undefined) throw refusal('has no checksum of HMMER 3, so the alignment cannot be verified');
  const found = checksumOf(alignment.rows.map(({ text }) => encodeRow(text, HMMER3_ALPHABETS[alphabet])));
  if (found !== checksum) {
    throw refusal(`was built from another alignment: its checksum is ${checksum}, and this one's is ${found}`);
  }
  const columns = map.map((column) => column - 1);
  const fits = columns.every((column, node) => column > (columns[node - 1] ?? -1) && column < columnCount(alignment));
  if (!fits) throw refusal('has a map that does not fit this alignment\'s columns');
  return alignment.rows.map((row) => traceRow(row, columns));
}
