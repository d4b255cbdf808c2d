// One query's round of an iterative search: its hits, how they differ from the round before, and their alignment.
import type { AlignmentHeader } from '../../../lib/alignment/alignment.js';
import type { Row } from '../../../lib/base/rows.js';
import { packPaths } from '../../../lib/hmmer3/building/packed-paths.js';
import { RELEASE, type Times } from '../../../lib/hmmer3/report/banner.js';
import type { Model } from '../../../lib/model/model.js';
import { includedDomainRows } from '../../../lib/report/domain-rows.js';
import type { ReportFormat } from '../../../lib/report/formats.js';
import type { Text } from '../../../lib/report/passages.js';
import type { Hit, ModelInfo, SearchStart, Summary } from '../../../lib/results/records.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import { PathAlignment, queryRow } from '../../alignments/path-alignment.js';
import { inChunks } from '../../core/text.js';
import type { Address } from '../../io/address.js';
import { RowSpool } from '../../io/row-spool.js';
import { ScratchFile } from '../../io/scratch-file.js';
import { DEFAULT_MEMORY_BUDGET, type MemoryOptions } from '../../io/spool.js';
import { QueryWriter } from '../../reports/query-writer.js';
import type { ResultBlock } from '../result-block.js';
import { type Review, type RoundHit, type StoredPaths, withChange } from './round-tasks.js';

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
export interface QueryState {
  query: Sequence;
  queryIndex: number;
  /** The coming round, and its model. */
  round: number;
  model: Promise<Model>;
  /** What the round before included. */
  included: ReadonlySet<string>;
  rowCount: number;
}

export interface RoundSettings extends MemoryOptions {
  search: SearchStart;
  isFinal: boolean;
  report?: ReportFormat;
}

/** Takes a query's ranked blocks with their reviews. It keeps them as bytes, on disk if they are many, until closed. */
export class RoundResults {
  /** A block of no hits, but otherwise like those that were added. */
  template?: ResultBlock;
  readonly #state: QueryState;
  readonly #settings: RoundSettings;
  readonly #header: AlignmentHeader & { name: string };
  readonly #keys: RowSpool;
  readonly #writer?: QueryWriter;
  readonly #paths: Address[] = [];
  readonly #pathFile = new ScratchFile<never>();
  readonly #included = new Set<string>();
  #pathBytes = 0;
  #rowCount = 1;
  #gained = 0;
  #alignment?: PathAlignment;

  constructor(state: QueryState, settings: RoundSettings) {
    const { name, accession, description } = state.query;
    const { search, report, memoryBudget } = settings;
    this.#state = state;
    this.#settings = settings;
    this.#header = { name: `${name}-i${state.round}`, accession, description };
    this.#keys = new RowSpool({ memoryBudget }, false);
    this.#writer = report && new QueryWriter(search, report, { memoryBudget });
    this.#addPaths(packPaths([queryRow(state.query)]));
  }

  get paths(): StoredPaths {
    return { header: this.#header, length: this.#state.query.residues.length, addresses: this.#paths };
  }

  add(block: ResultBlock, { included, rowCount, paths, heads, bodies }: Review): void {
    this.template ??= block.with({ keys: () => [] });
    this.#keys.add(block.keys());
    for (const name of included) {
      this.#included.add(name);
      if (!this.#state.included.has(name)) this.#gained++;
    }
    this.#rowCount += rowCount;
    if (paths) this.#addPaths(paths);
    if (heads && bodies) this.#writer?.addPassages({ heads, bodies });
  }

  conclude(summary: Summary): Round {
    const { query, queryIndex, round: number, rowCount: rowsBefore } = this.#state;
    const { search, isFinal } = this.#settings;
    const converged = this.#gained === 0 && this.#rowCount <= rowsBefore;
    const header = { ...this.#header, author: `jackhmmer (HMMER ${RELEASE})` };
    return {
      query, queryIndex, number, model: search.models[(summary.model as ModelInfo).index], search, summary,
      included: this.#included.size, gained: this.#gained, rowCount: this.#rowCount, rowsBefore,
      converged, isLast: converged || isFinal,
      hits: () => this.#hits(),
      alignment: (format = 'stockholm') => inChunks((this.#alignment ??= this.#align()).print(header, { format })),
    };
  }

  /** Those of the reported hits, best first. */
  keys(): Iterable<Row> {
    return this.#keys.replay();
  }

  /** From the title of the hit list to the statistics, if a report was asked for. It can be read once. */
  report(summary: Summary, times?: Times): Iterable<Text> {
    return this.#writer?.write(summary, false, times) ?? [];
  }

  nextState(model: Promise<Model>): QueryState {
    const { query, queryIndex, round } = this.#state;
    return { query, queryIndex, round: round + 1, model, included: this.#included, rowCount: this.#rowCount };
  }

  close(): void {
    for (const store of [this.#keys, this.#writer, this.#pathFile, this.#alignment]) store?.close();
  }

  #addPaths(paths: Uint8Array): void {
    const fits = (this.#pathBytes += paths.length) <= (this.#settings.memoryBudget ?? DEFAULT_MEMORY_BUDGET);
    this.#paths.push(fits ? paths : this.#pathFile.addressOf(this.#pathFile.appendBytes(paths)));
  }

  * #hits(): Generator<RoundHit> {
    for (const block of this.template?.withKeys<Hit>(this.keys()) ?? []) {
      for (const hit of block.unpack()) yield withChange(hit, this.#state.included);
    }
  }

  #align(): PathAlignment {
    const { query } = this.#state;
    const options = { engine: 'hmmer3', upperCase: true, memoryBudget: this.#settings.memoryBudget } as const;
    const alignment = this.#alignment = new PathAlignment({ length: query.residues.length }, options);
    alignment.addQuery(query);
    for (const hit of this.#hits()) for (const row of includedDomainRows(hit)) alignment.add(row);
    return alignment;
  }
}
