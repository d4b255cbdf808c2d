// Gathers sequences with their paths through one model, and writes them as a multiple alignment in bounded memory.
// No row can be written before the longest inserts are known, so the paths wait in a spool.
import type { AlignmentRow } from '../../lib/alignment/alignment.js';
import { ColumnLayout, type TracedSequence } from '../../lib/alignment/layout.js';
import { HmmstreamError } from '../../lib/base/errors.js';
import { MAX_ALIGNMENT_COLUMNS } from '../../lib/base/limits.js';
import { VERSION } from '../../lib/base/version.js';
import { RowSurvey } from '../../lib/formats/alignment/writer.js';
import type { Model } from '../../lib/model/model.js';
import { AlignmentPrinter, type AlignmentTextOptions } from './alignment-printer.js';
import { Spool } from './spool.js';

export interface PathAlignmentOptions extends AlignmentTextOptions {
  /** Show only the match columns, with `*` where a row has residues between them. */
  matchOnly?: boolean;
}

const RECORD_OVERHEAD = 300;

/** Good for one alignment: `add` its rows, then `drain` it. Call `close` if it may not be drained to its end. */
export class PathAlignment {
  readonly #model: Pick<Model, 'alphabet' | 'length'>;
  readonly #layout: ColumnLayout;
  readonly #survey = new RowSurvey();
  readonly #spool: Spool<TracedSequence>;
  readonly #printer: AlignmentPrinter;

  constructor(model: Pick<Model, 'alphabet' | 'length'>, options: PathAlignmentOptions = {}) {
    this.#model = model;
    this.#layout = new ColumnLayout(model, options.matchOnly);
    this.#spool = new Spool(options);
    this.#printer = new AlignmentPrinter(options);
  }

  get rowCount(): number {
    return this.#survey.count;
  }

  add(sequence: TracedSequence): void {
    const { name, accession, description = '', residues, path } = sequence;
    const markup = this.#layout.markupOf(sequence);
    this.#layout.fit(sequence);
    this.#survey.add({ name, accession, description, markup });
    const text = name.length + description.length + residues.length * (markup ? 3 : 1) + (path?.states.length ?? 0);
    this.#spool.add(sequence, RECORD_OVERHEAD + text);
  }

  /** The alignment's text, with an RF line that marks the match columns. `name` is its ID. */
  * drain({ name, description }: { name?: string; description?: string } = {}): Generator<string> {
    const columns = this.#layout.columnCount;
    if (columns > MAX_ALIGNMENT_COLUMNS) {
      const reason = `the alignment would have ${columns} columns; the limit is ${MAX_ALIGNMENT_COLUMNS}`;
      throw new HmmstreamError('limit', reason, { record: name });
    }
    const header = { name, description, author: `hmmstream ${VERSION}`, markup: { RF: this.#layout.reference } };
    yield* this.#printer.print({ header, rows: this.#survey, columns, alphabet: this.#model.alphabet }, this.#rows());
  }

  close(): void {
    this.#spool.close();
    this.#printer.close();
  }

  * #rows(): Generator<AlignmentRow> {
    for (const sequence of this.#spool.drain()) yield this.#layout.row(sequence);
  }
}
