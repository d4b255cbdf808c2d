// Hits sample by sample, and the best of them.
import { HmmstreamError } from '../base/errors.js';
import type { Hit, HitRecord, SearchStart } from './records.js';

/** What a sample has of one model: its best-scoring hit, or the first of equals, and the number of all. */
export interface Found {
  best: Hit;
  copies: number;
}

/** A hit counts only if a domain of it is reported. */
export const hasDomains = ({ domains }: Hit): boolean => domains.length > 0;

/**
 * Gives each sample, those without hits too, once its last hit has passed: its name, and what it has of each model, by
 * index. A search without samples is one sample.
 */
export function bySample(
  { samples = [''], groupBy }: SearchStart, stage: string,
): (record: HitRecord) => Generator<[sample: string, found: Map<number, Found>]> {
  if (groupBy !== 'sequence') throw new HmmstreamError('usage', `${stage}() needs groupBy: 'sequence'`);
  let found = new Map<number, Found>();
  let current = 0;
  return function* (record) {
    if (record.type !== 'hit' && record.type !== 'end') return;
    const sample = record.type === 'hit' ? record.sequence.sample ?? '' : undefined;
    const next = sample === undefined ? samples.length : samples.indexOf(sample, current);
    if (next < 0) throw new HmmstreamError('usage', `${stage}() needs score() to be given the samples' names`);
    for (; current < next; found = new Map()) yield [samples[current++], found];
    if (record.type === 'end' || !hasDomains(record)) return;
    const { best = record, copies = 0 } = found.get(record.model.index) ?? {};
    found.set(record.model.index, {
      best: record.score > best.score ? record : best, copies: copies + (record.copies ?? 1),
    });
  };
}
