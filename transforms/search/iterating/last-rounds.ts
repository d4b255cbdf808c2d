// Gathers each query's last round, in whatever order they come, into the records of one search.
import { groupOf, HEAD, inLists, joinRows, rowsOf } from '../../../lib/base/rows.js';
import type { StepCall } from '../../../lib/engines/steps.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { fromHmmer3 } from '../../../lib/model/plan7-view.js';
import { noFilterCounts } from '../../../lib/results/filter-counts.js';
import { type HitRecord, modelInfo, type SearchStart, type Summary } from '../../../lib/results/records.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import type { Output } from '../../core/stage.js';
import { groupByGroup, RowSpool } from '../../io/row-spool.js';
import type { MemoryOptions } from '../../io/spool.js';
import { prepareSearch } from '../prepared-search.js';
import { BLOCK_BODY_BYTES, ResultBlock } from '../result-block.js';
import type { Round, RoundResults } from './round.js';

export class LastRounds {
  readonly #models: Model[] = [];
  readonly #queries: Sequence[] = [];
  readonly #rounds: { count: number; converged: boolean }[] = [];
  readonly #summaries: Summary[] = [];
  readonly #keys: RowSpool;
  #search?: SearchStart;
  #template?: ResultBlock;

  constructor(options: MemoryOptions) {
    this.#keys = new RowSpool(options, true);
  }

  /** The model takes the query's name. */
  add(round: Round, results: RoundResults): void {
    const { queryIndex, query: { name, accession, description } } = round;
    this.#models[queryIndex] = fromHmmer3({ ...asHmmer3(round.model), name, accession, description });
    this.#queries[queryIndex] = round.query;
    this.#rounds[queryIndex] = { count: round.number, converged: round.converged };
    this.#search = { ...round.search, models: this.#models, queries: this.#queries, rounds: this.#rounds };
    const model = modelInfo(this.#search, queryIndex);
    this.#summaries[queryIndex] = { ...round.summary, model };
    this.#template ??= results.template;
    for (const keys of inLists(results.keys(), BLOCK_BODY_BYTES)) {
      const copies = rowsOf(joinRows(keys));
      for (const { page, at } of copies) page.heads[at + HEAD.group] = queryIndex;
      this.#keys.add(copies);
    }
  }

  /** None, if there was no query. */
  * records(): Output<HitRecord> {
    if (!this.#search) return;
    yield this.#search;
    const template = this.#template && this.#asOneSearch(this.#template, this.#search);
    const hitCounts = new Float64Array(new SharedArrayBuffer(8 * this.#models.length));
    const keysOf = groupByGroup(() => this.#keys.drain(), groupOf);
    for (const [modelIndex, summary] of this.#summaries.entries()) {
      const databaseSize = this.#search.thresholds.databaseSize || summary.searched;
      hitCounts[modelIndex] = summary.hits.belowEvalueLimit;
      const steps: StepCall[] = [['makeHits', { databaseSize, hitCounts, modelIndex }]];
      if (template) yield* template.with({ steps }).withKeys<HitRecord>(keysOf(modelIndex), summary);
      yield summary;
    }
    const [{ searched: sequences, residues = 0 }] = this.#summaries;
    const filters = this.#summaries.map((summary) => summary.filters ?? noFilterCounts());
    yield { type: 'end', sequences, residues, passed: { prefilter: 0, bound: 0 }, filters };
  }

  close(): void {
    this.#keys.close();
  }

  #asOneSearch({ origin: { prepared, threads }, content }: ResultBlock, start: SearchStart): ResultBlock {
    const settings = { ...prepared.job.settings, modelCount: this.#models.length };
    return new ResultBlock({ start, prepared: prepareSearch(this.#models, settings), threads }, content);
  }
}
