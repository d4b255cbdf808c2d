// Hits that stand alone, with their alignments as text.
import type { AlignedHit, Hit, SearchStart } from '../results/records.js';
import { engineOf } from './index.js';

export function withAlignments(search: SearchStart, hit: Hit): AlignedHit {
  const engine = engineOf(search);
  const model = search.models[hit.model.index];
  const domains = hit.domains.map((domain) => ({
    ...domain,
    alignment: engine.alignmentRows(model, domain),
    ...(domain.whole && { wholeAlignment: engine.alignmentRows(model, domain.whole) }),
  }));
  const fields = Object.entries(hit).filter(([key]) => key !== 'type');
  return { ...Object.fromEntries(fields) as Omit<Hit, 'type'>, domains };
}
