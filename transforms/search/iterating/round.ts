// One query's round of an iterative search: its hits, how they differ from the round before, and their alignment.
import type { AlignmentHeader } from '../../../lib/alignment/alignment.js';
import { RELEASE } from '../../../lib/hmmer3/report/banner.js';
import type { Model } from '../../../lib/model/model.js';
import { includedDomainRows } from '../../../lib/report/domain-rows.js';
import { footprint, type Hit, type SearchStart, type Summary } from '../../../lib/results/records.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import { inChunks } from '../../core/text.js';
import { PathAlignment } from '../../alignments/path-alignment.js';
import { type MemoryOptions, Spool } from '../../io/spool.js';

export interface RoundHit extends Hit {
  /** Whether the target is included now and was not in the round before, or the reverse. Targets go by name. */
  change?: 'gained' | 'lost';
}

export interface Round {
  query: Sequence;
  /** Its place, from 0, among the queries that have residues. */
  queryIndex: number;
  /** From 1. */
  number: number;
  /** The model that this round searched with. */
  model: Model;
  /** The start record of the pass over the database, which other queries may have shared. */
  search: SearchStart;
  summary: Summary;
  /** How many targets are included, and how many hits were gained. */
  included: number;
  gained: number;
  /** The rows of the alignment, which are the query and each included domain; and those of the round before. */
  rowCount: number;
  rowsBefore: number;
  /** No target was gained, and the alignment has not grown. */
  converged: boolean;
  isLast: boolean;
  /** The reported hits, best first. These two read from storage that lasts only as long as `onRound` runs. */
  hits(): Iterable<RoundHit>;
  alignment(format?: 'stockholm' | 'pfam' | 'a3m'): Iterable<string>;
}

/** A query between rounds. */
export interface Pursuit {
  query: Sequence;
  queryIndex: number;
  /** The coming round, and its model. */
  round: number;
  model: Promise<Model>;
  /** What the round before included. */
  included: ReadonlySet<string>;
  rowCount: number;
}

/** Takes a query's ranked hits, and keeps them, on disk if they are many, until it is closed. */
export class RoundResults {
  readonly alignment: PathAlignment;
  readonly header: AlignmentHeader & { name: string };
  readonly #pursuit: Pursuit;
  readonly #hits: Spool<RoundHit>;
  readonly #included = new Set<string>();
  #gained = 0;

  constructor(pursuit: Pursuit, { memoryBudget }: MemoryOptions) {
    const { name, accession, description, residues: { length } } = pursuit.query;
    this.#pursuit = pursuit;
    this.#hits = new Spool({ memoryBudget });
    this.header = { name: `${name}-i${pursuit.round}`, accession, description };
    this.alignment = new PathAlignment({ length }, { engine: 'hmmer3', upperCase: true, memoryBudget });
    this.alignment.addQuery(pursuit.query);
  }

  add(hit: Hit): void {
    const { name } = hit.sequence;
    const hasChanged = Boolean(hit.included) !== this.#pursuit.included.has(name);
    if (hit.included) this.#included.add(name);
    if (hit.included && hasChanged) this.#gained++;
    this.#hits.add(hasChanged ? { ...hit, change: hit.included ? 'gained' : 'lost' } : hit, footprint(hit));
    for (const row of includedDomainRows(hit)) this.alignment.add(row);
  }

  conclude(search: SearchStart, summary: Summary, mostRounds: number): Round {
    const { query, queryIndex, round: number, rowCount: rowsBefore } = this.#pursuit;
    const model = search.models[(summary.model as Hit['model']).index];
    const { rowCount } = this.alignment;
    const converged = this.#gained === 0 && rowCount <= rowsBefore;
    const header = { ...this.header, author: `jackhmmer (HMMER ${RELEASE})` };
    return {
      query, queryIndex, number, model, search, summary,
      included: this.#included.size, gained: this.#gained, rowCount, rowsBefore,
      converged, isLast: converged || number === mostRounds,
      hits: () => this.#hits.replay(),
      alignment: (format = 'stockholm') => inChunks(this.alignment.print(header, { format })),
    };
  }

  nextPursuit(model: Promise<Model>): Pursuit {
    const { query, queryIndex, round } = this.#pursuit;
    return { query, queryIndex, round: round + 1, model, included: this.#included, rowCount: this.alignment.rowCount };
  }

  close(): void {
    this.#hits.close();
    this.alignment.close();
  }
}
