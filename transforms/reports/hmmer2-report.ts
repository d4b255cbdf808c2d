// HMMER 2's report, in bounded memory.
import { printable } from '../../lib/base/text.js';
import { alignmentBlocks } from '../../lib/hmmer2/report/alignment-blocks.js';
import { alignmentRows } from '../../lib/hmmer2/report/alignment-rows.js';
import { pfamOpening, pfamPreamble, searchClosing, searchOpening } from '../../lib/hmmer2/report/search-frame.js';
import {
  domainTable, domainTexts, hitFigures, hitTable, NO_HITS, type Row, type Table,
} from '../../lib/hmmer2/report/search-tables.js';
import { byDomainKey, type DomainKey, domainKey } from '../../lib/hmmer2/results/order.js';
import type { ShownDomain } from '../../lib/results/engine.js';
import { shownDescription, shownName } from '../../lib/results/labels.js';
import type { Hit, HitRecord, SearchStart, Summary } from '../../lib/results/records.js';
import type { SearchSteps } from '../core/search-stage.js';
import { inChunks } from '../core/text.js';
import { DEFAULT_MEMORY_BUDGET, Spool } from '../io/spool.js';
import type { FormatTextOptions } from './text-options.js';

interface Alignment extends ShownDomain {
  heading: string;
  modelIndex: number;
  sequenceName: string;
  sequenceFrom: number;
}

interface DomainRow extends Row {
  key: DomainKey;
  alignment?: Alignment;
}

const ROW_BYTES = 400;
const alignmentBytes = (alignment?: Alignment): number => (alignment ? ROW_BYTES + 2 * alignment.states.length : 0);

/** Column widths come with the summary, and domains have an order of their own, so everything waits in spools. */
class Report {
  readonly #search: SearchStart;
  readonly #options: FormatTextOptions;
  readonly #limit: number;
  readonly #hits: Spool<Row>;
  readonly #domains: Spool<DomainRow>;
  readonly #alignments: Spool<Alignment>;

  constructor(search: SearchStart, options: FormatTextOptions) {
    const { alignments = -1, memoryBudget = DEFAULT_MEMORY_BUDGET } = options;
    this.#search = search;
    this.#options = options;
    this.#limit = alignments < 0 ? Infinity : alignments;
    this.#hits = new Spool({ memoryBudget: memoryBudget / 4 });
    this.#domains = new Spool<DomainRow>({ memoryBudget }, byDomainKey);
    this.#alignments = new Spool({ memoryBudget });
  }

  add(hit: Hit): void {
    const { groupBy, models } = this.#search;
    const { model, sequence } = hit;
    const sequenceName = shownName(sequence);
    const modelName = (this.#options.accessions && model.accession) || model.name;
    const [name, description] = groupBy === 'model'
      ? [sequenceName, shownDescription(sequence)]
      : [modelName, models[model.index].description ?? ''].map(printable);
    this.#hits.add({ name, description, figures: hitFigures(hit) }, ROW_BYTES);

    for (const domain of hit.domains) {
      const { figures, heading } = domainTexts(hit, domain);
      const { sequenceFrom, modelFrom, states, residues } = domain;
      const shown = { modelIndex: model.index, sequenceName, sequenceFrom, modelFrom, states, residues };
      const alignment = this.#limit === 0 ? undefined : { heading: `${name}: ${heading}\n`, ...shown };
      const row = { key: domainKey(groupBy, hit, domain), name, figures, alignment };
      this.#domains.add(row, ROW_BYTES + alignmentBytes(alignment));
    }
  }

  * write(summary: Summary): Generator<string> {
    const model = summary.model && this.#search.models[summary.model.index];
    const label = model ? 'Sequence' : 'Model';
    if (model) yield searchOpening(this.#search, model, this.#options);
    if (summary.sequence) yield pfamOpening(summary.sequence, this.#options);
    yield* tabulate(hitTable(label, summary.hits), this.#hits.drain());
    yield* tabulate(domainTable(label, summary.domains), this.#domainRows());
    if (this.#limit > 0) yield* this.#alignmentSection();
    yield model ? searchClosing(model, summary) : '//\n';
  }

  close(): void {
    for (const spool of [this.#hits, this.#domains, this.#alignments]) spool.close();
  }

  /** Gives the rows in order, and sets aside the alignments that are to be shown. */
  * #domainRows(): Generator<Row> {
    let count = 0;
    for (const row of this.#domains.drain()) {
      if (row.alignment && count++ < this.#limit) this.#alignments.add(row.alignment, alignmentBytes(row.alignment));
      yield row;
    }
  }

  * #alignmentSection(): Generator<string> {
    yield '\nAlignments of top-scoring domains:\n';
    let shown = 0;
    for (const alignment of this.#alignments.drain()) {
      const { heading, modelIndex, sequenceName, sequenceFrom } = alignment;
      const rows = alignmentRows(this.#search.models[modelIndex], alignment);
      yield heading + alignmentBlocks(rows, sequenceName, sequenceFrom);
      shown++;
    }
    if (shown === 0) yield NO_HITS;
    if (shown === this.#limit) yield `\t[output cut off at A = ${shown} top alignments]\n`;
  }
}

function* tabulate(table: Table, rows: Iterable<Row>): Generator<string> {
  yield table.head;
  let isEmpty = true;
  for (const row of rows) {
    isEmpty = false;
    yield table.line(row);
  }
  if (isEmpty) yield NO_HITS;
}

export function hmmer2Report(search: SearchStart, options: FormatTextOptions): SearchSteps<HitRecord, Uint8Array> {
  const report = new Report(search, options);
  return {
    transform(record) {
      if (record.type === 'hit') report.add(record);
      if (record.type === 'summary') return inChunks(report.write(record));
      return record.type === 'start' && search.groupBy === 'sequence' ? [pfamPreamble(search, options)] : undefined;
    },
    close: () => report.close(),
  };
}
