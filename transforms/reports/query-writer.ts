// Writes a report query by query, in bounded memory. Column widths come with a query's summary, so plain hits wait for
// it; and sections come one after another, so passages wait too.
import type { Page } from '../../lib/base/rows.js';
import type { Times } from '../../lib/hmmer3/report/banner.js';
import { type ReportFormat, REPORTS } from '../../lib/report/formats.js';
import { renderPages, type Report, type Text } from '../../lib/report/passages.js';
import { footprint, type Hit, type SearchStart, type Summary } from '../../lib/results/records.js';
import { type MemoryOptions, Spool } from '../io/spool.js';
import { PassageSpool } from './passage-spool.js';

const HITS_AT_ONCE = 100;

export class QueryWriter {
  readonly report: Report;
  readonly #hits: Spool<Hit>;
  readonly #sections: PassageSpool;

  constructor(search: SearchStart, { name, options }: ReportFormat, memory: MemoryOptions = {}) {
    this.report = REPORTS[name](search, options);
    this.#hits = new Spool(memory);
    this.#sections = new PassageSpool(memory);
  }

  /** Takes a query's hits, best first: as they are, or as another thread has rendered them. */
  addHit(hit: Hit): void {
    this.#hits.add(hit, footprint(hit));
  }

  addPassages(page: Page): void {
    this.#sections.add(page);
  }

  /** Gives the query's text, and is then ready for the next. While it renders, it gives empty strings. */
  * write(summary: Summary, isFirst: boolean, times?: Times): Generator<Text> {
    const hits: Hit[] = [];
    for (const hit of this.#hits.drain()) {
      if (hits.push(hit) < HITS_AT_ONCE) continue;
      this.addPassages(renderPages([this.report], hits.splice(0), summary)[0]);
      yield '';
    }
    if (hits.length > 0) this.addPassages(renderPages([this.report], hits, summary)[0]);
    yield* this.report.write({ summary, isFirst, times, sections: this.#sections });
    this.#sections.close();
  }

  close(): void {
    this.#hits.close();
    this.#sections.close();
  }
}
