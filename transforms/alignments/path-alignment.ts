// Gathers sequences with their paths through one model, and writes them as a multiple alignment in bounded memory.
// No row can be written before the longest inserts are known, so the paths wait in a spool.
import type { AlignmentHeader, AlignmentRow, AlignmentDialect, Markup } from '../../lib/alignment/alignment.js';
import { ColumnLayout, type LayoutOptions, type TracedSequence } from '../../lib/alignment/layout.js';
import { HmmstreamError } from '../../lib/base/errors.js';
import { MAX_ALIGNMENT_COLUMNS } from '../../lib/base/limits.js';
import { VERSION } from '../../lib/base/version.js';
import { rowLabel, RowSurvey } from '../../lib/formats/alignment/writer.js';
import type { Hmmer3Parameters } from '../../lib/model/hmmer3-parameters.js';
import { type Alphabet, ALPHABETS, type AlphabetName } from '../../lib/sequences/alphabet.js';
import type { Sequence } from '../../lib/sequences/batch.js';
import { type Hmmer3Alphabet, HMMER3_ALPHABETS } from '../../lib/sequences/hmmer3-alphabets.js';
import { AlignmentPrinter, type AlignmentTextOptions, checkTextOptions } from './alignment-printer.js';
import { Spool } from '../io/spool.js';

export interface PathAlignmentOptions extends AlignmentTextOptions, LayoutOptions {
  /** A character for each node, to be shown as an MM line. */
  mask?: string;
}

type Overrides = Pick<AlignmentTextOptions, 'format'>;

interface LayoutModel {
  length: number;
  alphabet?: AlphabetName;
  hmmer3?: Pick<Hmmer3Parameters, 'alphabet'>;
}

/** The alphabet in which each engine shows residues. */
const ALPHABET_OF: Record<AlignmentDialect, (model: LayoutModel) => Alphabet | Hmmer3Alphabet> = {
  hmmer2: ({ alphabet = 'amino' }) => ALPHABETS[alphabet],
  hmmer3: ({ alphabet, hmmer3 }) => HMMER3_ALPHABETS[hmmer3?.alphabet ?? (alphabet === 'nucleic' ? 'dna' : 'amino')],
};

const RECORD_OVERHEAD = 300;

/** The sequence that a model was made from has a residue at every node. */
export function queryRow({ name, accession, description, residues }: Sequence): TracedSequence {
  const { length } = residues;
  const path = { sequenceFrom: 1, sequenceTo: length, modelFrom: 1, modelTo: length, states: 'M'.repeat(length) };
  return { name, accession, description, residues, path };
}

/** Good for one alignment: `add` all its rows, then read or `print` it any number of times, then `close` it. */
export class PathAlignment {
  readonly #options: PathAlignmentOptions;
  readonly #alphabet: AlphabetName;
  readonly #layout: ColumnLayout;
  readonly #survey = new RowSurvey();
  readonly #spool: Spool<TracedSequence>;
  readonly #printer = new AlignmentPrinter();
  #hasQuery = false;

  constructor(model: LayoutModel, options: PathAlignmentOptions = {}) {
    checkTextOptions(options);
    const alphabet = ALPHABET_OF[options.engine ?? 'hmmer2'](model);
    this.#options = options;
    this.#alphabet = alphabet.name === 'amino' ? 'amino' : 'nucleic';
    this.#layout = new ColumnLayout(model.length, alphabet, options);
    this.#spool = new Spool(options);
  }

  get rowCount(): number {
    return this.#survey.count;
  }

  get columnCount(): number {
    return this.#layout.columnCount;
  }

  /** The RF line: `x` over the match columns. */
  get reference(): string {
    return this.#layout.reference;
  }

  /** `exact` holds the probabilities from which the sequence's posteriors were rounded. */
  add(sequence: TracedSequence, exact?: ArrayLike<number>): void {
    const { name, accession, description = '', weight, residues, path } = sequence;
    const markup = this.#layout.markupOf(sequence);
    this.#layout.fit(sequence, exact);
    this.#survey.add({ name, accession, description, weight, markup });
    const text = name.length + description.length + residues.length * (markup ? 3 : 1) + (path?.states.length ?? 0);
    this.#spool.add(sequence, RECORD_OVERHEAD + text);
  }

  /** It must be the first row. */
  addQuery(query: Sequence): void {
    this.add(queryRow(query));
    this.#hasQuery = true;
  }

  sequences(): Generator<TracedSequence> {
    return this.#spool.replay();
  }

  * rows(): Generator<AlignmentRow> {
    for (const sequence of this.sequences()) yield this.#layout.row(sequence);
  }

  /** The alignment's text, with an RF line that marks the match columns. `overrides` may choose another format. */
  * print(header?: AlignmentHeader, overrides?: Overrides): Generator<string> {
    for (const lines of this.write(header, overrides)) yield lines.toString();
  }

  /** The same, for a stage that takes bytes too. */
  * write(header: AlignmentHeader = {}, overrides: Overrides = {}): Generator<string | Buffer> {
    const options = { ...this.#options, ...overrides };
    const unpadded = options.format === 'a3m';
    const columns = this.columnCount;
    if (columns > MAX_ALIGNMENT_COLUMNS) {
      const reason = `the alignment would have ${columns} columns; the limit is ${MAX_ALIGNMENT_COLUMNS}`;
      throw new HmmstreamError('limit', reason, { record: header.name });
    }
    yield* this.#printer.print({
      header: { ...header, markup: this.#columnMarkup() },
      rows: this.#survey,
      columns,
      alphabet: this.#alphabet,
      unpadded,
      hasRepeatedNames: () => this.#hasRepeatedNames(),
    }, unpadded ? this.#a3mRows() : this.rows(), options);
  }

  /** Prints the alignment with hmmstream as its author, unless it has another, and closes it. */
  * drain(header: AlignmentHeader = {}): Generator<string> {
    yield* this.print({ ...header, author: header.author ?? `hmmstream ${VERSION}` });
    this.close();
  }

  close(): void {
    this.#spool.close();
    this.#printer.close();
  }

  /**
   * Structure predictors take their sequence from the first row of an A3M, so a query has no gap there: the stop that
   * ends it gets no column, and one within it is an X.
   */
  * #a3mRows(): Generator<AlignmentRow> {
    let columns: number | undefined;
    for (const sequence of this.sequences()) {
      const row = this.#layout.unpaddedRow(sequence, columns);
      if (this.#hasQuery && columns === undefined) {
        row.text = row.text.replace(/(?<=[A-Z])[^A-Z]+$/, '').replace(/[^A-Z]/g, 'X');
        columns = row.text.length;
      }
      yield row;
    }
  }

  #columnMarkup(): Markup {
    // HMMER 3 leaves out the last node's mark.
    const mask = this.#options.mask?.replace(/.$/, '.');
    const { reference, meanPosteriors } = this.#layout;
    return {
      RF: reference,
      ...(meanPosteriors === undefined ? {} : { PP_cons: meanPosteriors }),
      ...(mask === undefined ? {} : { MM: this.#layout.overNodes((node) => mask.charCodeAt(node - 1)) }),
    };
  }

  /** Sorts the names, on disk if they are many. */
  #hasRepeatedNames(): boolean {
    const names = new Spool<string>(this.#options, (a, b) => Number(a > b) - Number(a < b));
    try {
      for (const { name } of this.sequences()) names.add(rowLabel(name), RECORD_OVERHEAD + name.length);
      let last: string | undefined;
      for (const name of names.drain()) {
        if (name === last) return true;
        last = name;
      }
      return false;
    } finally {
      names.close();
    }
  }
}
