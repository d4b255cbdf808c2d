// HMMER 3's report, in bounded memory.
import { printable } from '../../lib/base/text.js';
import { engineOf } from '../../lib/engines/index.js';
import type { Times } from '../../lib/hmmer3/report/banner.js';
import { includedCount } from '../../lib/hmmer3/report/cells.js';
import {
  ALIGNMENTS_TITLE, domainAlignment, domainsTitle, domainTable, NO_TARGETS,
} from '../../lib/hmmer3/report/domains.js';
import { hitList, type HitRow, hitRow, type Mark, queryLines } from '../../lib/hmmer3/report/hit-list.js';
import { type Labels, labelsOf, queryOf } from '../../lib/hmmer3/report/labels.js';
import { programOf, searchHeader } from '../../lib/hmmer3/report/programs.js';
import { savedAlignmentLine, statisticsWriter } from '../../lib/hmmer3/report/statistics.js';
import type { Hit, HitRecord, SearchStart, Summary } from '../../lib/results/records.js';
import type { SearchSteps } from '../core/search-stage.js';
import { inChunks } from '../core/text.js';
import { Spool } from '../io/spool.js';
import type { FormatTextOptions, ProgramExtras } from './text-options.js';

const ROW_BYTES = 300;

/** The hit list, domains and statistics of one query after another. They wait for the summary, which has the widths. */
export class QueryReport {
  readonly #search: SearchStart;
  readonly #accessions: boolean;
  readonly #isPhmmer: boolean;
  readonly #textWidth: number;
  readonly #mostAlignments: number;
  readonly #statistics: ReturnType<typeof statisticsWriter>;
  readonly #rows: Spool<HitRow>;
  readonly #domains: Spool<string>;
  #hitCount = 0;
  #alignmentCount = 0;

  constructor(search: SearchStart, options: FormatTextOptions) {
    const { accessions = false, textWidth = 120, alignments = -1 } = options;
    this.#search = search;
    this.#accessions = accessions;
    this.#isPhmmer = options.program === 'phmmer';
    this.#textWidth = textWidth;
    this.#mostAlignments = alignments < 0 ? Infinity : alignments;
    this.#statistics = statisticsWriter(search);
    this.#rows = new Spool(options);
    this.#domains = new Spool(options);
  }

  /** Takes a query's hits, best first. */
  add(hit: Hit, mark: Mark = ' '): void {
    const model = this.#search.models[hit.model.index];
    const [ofModel, ofSequence] = [labelsOf(model), labelsOf(hit.sequence)];
    const target = this.#search.groupBy === 'model' ? ofSequence : ofModel;
    this.#hitCount++;
    this.#rows.add(hitRow(hit, this.#shown(target), target.description, mark), ROW_BYTES + target.description.length);
    this.#keep(domainTable(hit, this.#shown(target), target.description, this.#textWidth));

    const aligned = hit.domains.slice(0, this.#mostAlignments - this.#alignmentCount);
    const names = { model: this.#isPhmmer ? ofModel.name : this.#shown(ofModel), sequence: this.#shown(ofSequence) };
    this.#alignmentCount += aligned.length;
    if (aligned.length > 0) this.#keep(ALIGNMENTS_TITLE);
    for (const [place, domain] of aligned.entries()) {
      const rows = engineOf(this.#search).alignmentRows(model, domain);
      this.#keep(domainAlignment(domain, place + 1, rows, names, this.#textWidth));
    }
  }

  /** Gives all from the title of the hit list to the statistics, and is then ready for the next query. */
  * write(summary: Summary, times?: Times): Generator<string> {
    const target = summary.model ? 'sequence' : 'model';
    const { longestName, longestLabel = longestName } = summary.hits;
    yield* hitList(this.#rows.drain(), target, this.#accessions ? longestLabel : longestName, this.#textWidth);
    yield domainsTitle(target, this.#mostAlignments > 0);
    yield* this.#hitCount > 0 ? this.#domains.drain() : [NO_TARGETS];
    yield `\n\n${this.#statistics(summary, times)}`;
    this.#hitCount = this.#alignmentCount = 0;
  }

  close(): void {
    this.#rows.close();
    this.#domains.close();
  }

  #shown({ name, accession }: Labels): string {
    return (this.#accessions && accession) || name;
  }

  #keep(text: string): void {
    this.#domains.add(text, 2 * text.length);
  }
}

export function hmmer3Report(
  search: SearchStart, options: FormatTextOptions, { header, lap, alignmentFile }: ProgramExtras,
): SearchSteps<HitRecord, Uint8Array> {
  const report = new QueryReport(search, options);
  const measure = programOf(search, options) === 'hmmsearch' ? 'M' : 'L';
  let includedDomains = 0;

  function* query(summary: Summary): Generator<string> {
    yield queryLines(queryOf(search, summary), measure);
    yield* report.write(summary, lap?.());
    yield `//\n${alignmentFile === undefined ? '' : savedAlignmentLine(includedDomains, printable(alignmentFile))}`;
    includedDomains = 0;
  }

  return {
    transform(record) {
      if (record.type === 'start') return [header ?? searchHeader(search, options)];
      if (record.type === 'summary') return inChunks(query(record));
      if (record.type === 'end') return ['[ok]\n'];
      report.add(record);
      includedDomains += includedCount(record);
      return undefined;
    },
    close: () => report.close(),
  };
}
