// The tasks that turn a block of results into text, once its steps have made hits of it.
import { joinBodies, packHeads } from '../../lib/base/rows.js';
import { type PendingResults, runSteps } from '../../lib/engines/steps.js';
import { NO_TIME, type Times } from '../../lib/hmmer3/report/banner.js';
import { type ReportFormat, REPORTS, type RowFormat, rowWriter } from '../../lib/report/formats.js';
import { PASSAGE_LAYOUT, type Text } from '../../lib/report/passages.js';
import type { Hit, SearchStart, Summary } from '../../lib/results/records.js';
import { type SearchJob, searchOnThread } from '../search/search-job.js';
import { QueryWriter } from './query-writer.js';

const hitsOf = (search: SearchStart, results: PendingResults): Hit[] =>
  runSteps(search, results).filter((record) => record.type === 'hit');

export function renderRows(job: SearchJob, results: PendingResults, format: RowFormat): Uint8Array {
  const { start } = searchOnThread(job);
  return joinBodies(hitsOf(start, results).map(rowWriter(format, start))).bytes;
}

export type PackedPassages = Record<'heads' | 'bodies', Uint8Array>;

export function packedPassages(
  search: SearchStart, hits: readonly Hit[], { name, options }: ReportFormat, summary: Summary,
): PackedPassages {
  const passages = hits.length > 0 ? REPORTS[name](search, options).render(hits, summary) : [];
  const { bytes, lengths } = joinBodies(passages.map(({ body }) => body));
  return { heads: packHeads(PASSAGE_LAYOUT, passages, lengths), bodies: bytes };
}

/** Some of one query's ranked hits, as passages. */
export function renderHits(
  job: SearchJob, results: PendingResults, format: ReportFormat, summary: Summary,
): PackedPassages {
  const { start } = searchOnThread(job);
  return packedPassages(start, hitsOf(start, results), format, summary);
}

/** Whole queries. The first is given the `times` of them all. */
export function renderQueries(
  job: SearchJob, results: PendingResults, format: ReportFormat, isFirst: boolean, times?: Times,
): Uint8Array {
  const { start } = searchOnThread(job);
  const writer = new QueryWriter(start, format, { memoryBudget: Infinity });
  const texts: Text[] = [];
  for (const record of runSteps(start, results)) {
    if (record.type === 'hit') writer.addHit(record);
    if (record.type !== 'summary') continue;
    const isOpening = texts.length === 0;
    texts.push([...writer.write(record, isFirst && isOpening, isOpening ? times : times && NO_TIME)].join(''));
  }
  return joinBodies(texts).bytes;
}
