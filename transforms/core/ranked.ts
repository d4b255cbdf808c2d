// Holds a formatter's input to the order that rank() gives.
import { HmmstreamError } from '../../lib/base/errors.js';
import { HIT_ORDER } from '../../lib/hmmer2/results/order.js';
import type { Hit, HitRecord, SearchStart } from '../../lib/results/records.js';

/** Returns a check for each record in turn. Unranked hits would be filed under the wrong model. */
export function requireRanking(stage: string, { groupBy }: SearchStart): (record: HitRecord) => void {
  let previous: Hit | undefined;
  return (record) => {
    if (record.type !== 'hit' && record.type !== 'summary') return;
    const changesModel = groupBy === 'model' && record.model?.index !== previous?.model.index;
    if (previous && (changesModel || (record.type === 'hit' && HIT_ORDER[groupBy](previous, record) > 0))) {
      throw new HmmstreamError('usage', `${stage}() must come after rank()`);
    }
    previous = record.type === 'hit' ? record : undefined;
  };
}
