// Holds a formatter's input to the order that rank() gives.
import { HmmstreamError } from '../../lib/base/errors.js';
import { hitOrder } from '../../lib/engines/index.js';
import type { Hit, HitRecord, SearchStart } from '../../lib/results/records.js';

/** Returns a check for each record in turn. Unranked hits would be filed under the wrong model. */
export function requireRanking(stage: string, search: SearchStart): (record: HitRecord) => void {
  const order = hitOrder(search);
  let previous: Hit | undefined;
  return (record) => {
    if (record.type !== 'hit' && record.type !== 'summary') return;
    const changesModel = search.groupBy === 'model' && record.model?.index !== previous?.model.index;
    if (previous && (changesModel || (record.type === 'hit' && order(previous, record) > 0))) {
      throw new HmmstreamError('usage', `${stage}() must come after rank()`);
    }
    previous = record.type === 'hit' ? record : undefined;
  };
}
