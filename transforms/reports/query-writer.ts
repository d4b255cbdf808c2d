// Writes a report query by query, in bounded memory. Column widths come with a query's summary, so plain hits wait for
// it; and sections come one after another, so passages wait too.
import type { Times } from '../../lib/hmmer3/report/banner.js';
import { type ReportFormat, REPORTS } from '../../lib/report/formats.js';
import { type Passage, PASSAGE_LAYOUT, type Report, type Text } from '../../lib/report/passages.js';
import { compareRanks } from '../../lib/results/rank.js';
import { footprint, type Hit, type SearchStart, type Summary } from '../../lib/results/records.js';
import { rowPages } from '../io/pages.js';
import { DEFAULT_MEMORY_BUDGET, type MemoryOptions, Spool } from '../io/spool.js';

const HITS_AT_ONCE = 100;
const PASSAGE_BYTES = 200;

export class QueryWriter {
  readonly report: Report;
  readonly #hits: Spool<Hit>;
  readonly #sections: Spool<Passage>[] = [];
  #heldBytes = 0;

  constructor(search: SearchStart, { name, options }: ReportFormat, private readonly memory: MemoryOptions = {}) {
    this.report = REPORTS[name](search, options);
    this.#hits = new Spool(memory);
  }

  /** Takes a query's hits, best first: as they are, or as another thread has rendered them. */
  addHit(hit: Hit): void {
    this.#hits.add(hit, footprint(hit));
  }

  /** The sections' passages are views of the same buffers, so all go to disk together. */
  addPassages(passages: Iterable<Passage>): void {
    for (const passage of passages) {
      this.#section(passage.section).add(passage, 0);
      this.#heldBytes += PASSAGE_BYTES + passage.body.length;
    }
    if (this.#heldBytes <= (this.memory.memoryBudget ?? DEFAULT_MEMORY_BUDGET)) return;
    for (const section of this.#sections) section?.spill();
    this.#heldBytes = 0;
  }

  /** Gives the query's text, and is then ready for the next. While it renders, it gives empty strings. */
  * write(summary: Summary, isFirst: boolean, times?: Times): Generator<Text> {
    const hits: Hit[] = [];
    for (const hit of this.#hits.drain()) {
      if (hits.push(hit) < HITS_AT_ONCE) continue;
      this.addPassages(this.report.render(hits.splice(0), summary));
      yield '';
    }
    if (hits.length > 0) this.addPassages(this.report.render(hits, summary));
    this.#heldBytes = 0;
    yield* this.report.write({ summary, isFirst, times, section: (number) => this.#section(number).drain() });
  }

  close(): void {
    for (const spool of [this.#hits, ...this.#sections]) spool?.close();
  }

  #section(number: number): Spool<Passage> {
    const order = this.report.sorted?.includes(number) ? compareRanks : undefined;
    return this.#sections[number] ??= new Spool<Passage>(this.memory, order, rowPages(PASSAGE_LAYOUT));
  }
}
