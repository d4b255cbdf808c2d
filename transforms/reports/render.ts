// The tasks that turn a block of results into text, once its steps have made hits of it.
import { joinPieces } from '../../lib/base/bytes.js';
import type { Page } from '../../lib/base/rows.js';
import { type PendingResults, runSteps } from '../../lib/engines/steps.js';
import { NO_TIME, type Times } from '../../lib/hmmer3/report/banner.js';
import { type ReportFormat, REPORTS, type RowFormat, rowWriter } from '../../lib/report/formats.js';
import { renderPages, type Text } from '../../lib/report/passages.js';
import type { Hit, SearchStart, Summary } from '../../lib/results/records.js';
import { type SearchJob, searchOnThread } from '../search/search-job.js';
import { QueryWriter } from './query-writer.js';

function* hitsOf(search: SearchStart, results: PendingResults): Generator<Hit> {
  for (const record of runSteps(search, { ...results, isSparse: true })) if (record.type === 'hit') yield record;
}

export function renderRows(job: SearchJob, results: PendingResults, format: RowFormat): Uint8Array {
  const { start } = searchOnThread(job);
  return joinPieces(Array.from(hitsOf(start, results), rowWriter(format, start))).bytes;
}

export function pagesOf(
  search: SearchStart, hits: Iterable<Hit>, formats: readonly ReportFormat[], summary: Summary,
): Page[] {
  return renderPages(formats.map(({ name, options }) => REPORTS[name](search, options)), hits, summary);
}

/** Some of one query's ranked hits, as a page of passages for each format. */
export function renderHits(
  job: SearchJob, results: PendingResults, { formats, summary }: { formats: readonly ReportFormat[]; summary: Summary },
): Page[] {
  const { start } = searchOnThread(job);
  return pagesOf(start, hitsOf(start, results), formats, summary);
}

/** Whole queries. The first is given the `times` of them all. */
export function renderQueries(
  job: SearchJob, results: PendingResults, format: ReportFormat, isFirst: boolean, times?: Times,
): Uint8Array {
  const { start } = searchOnThread(job);
  const writer = new QueryWriter(start, format, { memoryBudget: Infinity });
  const texts: Text[] = [];
  let queries = 0;
  for (const record of runSteps(start, results)) {
    if (record.type === 'hit') writer.addHit(record);
    if (record.type !== 'summary') continue;
    const isOpening = queries++ === 0;
    const own = isOpening ? times : times && NO_TIME;
    for (const text of writer.write(record, isFirst && isOpening, own)) texts.push(text);
  }
  return joinPieces(texts).bytes;
}
