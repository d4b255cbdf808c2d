// Gathers each query's last round, in whatever order they come, into the records of one search.
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { fromHmmer3 } from '../../../lib/model/plan7-view.js';
import { noFilterCounts } from '../../../lib/results/filter-counts.js';
import {
  footprint, type Hit, type HitRecord, modelInfo, type SearchStart, type Summary,
} from '../../../lib/results/records.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import { type MemoryOptions, Spool } from '../../io/spool.js';
import type { Round, RoundHit } from './round.js';

export class LastRounds {
  readonly #models: Model[] = [];
  readonly #queries: Sequence[] = [];
  readonly #rounds: { count: number; converged: boolean }[] = [];
  readonly #summaries: Summary[] = [];
  readonly #hits: Spool<RoundHit>;
  #search?: SearchStart;

  constructor(options: MemoryOptions) {
    this.#hits = new Spool<RoundHit>(options, (a, b) => a.model.index - b.model.index);
  }

  /** The model takes the query's name. */
  add(round: Round): void {
    const { queryIndex, query: { name, accession, description } } = round;
    this.#models[queryIndex] = fromHmmer3({ ...asHmmer3(round.model), name, accession, description });
    this.#queries[queryIndex] = round.query;
    this.#rounds[queryIndex] = { count: round.number, converged: round.converged };
    this.#search = { ...round.search, models: this.#models, queries: this.#queries, rounds: this.#rounds };
    const model = modelInfo(this.#search, queryIndex);
    this.#summaries[queryIndex] = { ...round.summary, model };
    for (const hit of round.hits()) this.#hits.add({ ...hit, model, change: undefined }, footprint(hit));
  }

  /** None, if there was no query. */
  * records(): Generator<HitRecord> {
    if (!this.#search) return;
    yield this.#search;
    const hits = this.#hits.drain();
    let next: Hit | undefined = hits.next().value;
    for (const [index, summary] of this.#summaries.entries()) {
      for (; next?.model.index === index; next = hits.next().value) yield next;
      yield summary;
    }
    const [{ searched: sequences, residues = 0 }] = this.#summaries;
    const filters = this.#summaries.map((summary) => summary.filters ?? noFilterCounts());
    yield { type: 'end', sequences, residues, passed: { prefilter: 0, bound: 0 }, filters };
  }

  close(): void {
    this.#hits.close();
  }
}
