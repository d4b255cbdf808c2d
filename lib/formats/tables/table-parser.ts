// Finds a table's header, wherever it stands and however it was saved, and gives each row with its columns.
import type { LineParser } from '../line-parser.js';
import { isNumeric, refuse, type Row, splitRow } from './cells.js';
import { isCommonTitle, isKeyTitle, isRowLabel } from './titles.js';

/** How far a header may lie under a caption, and how many lines a quoted cell may take. */
const LOOKAHEAD = 20;
const COMMENT = /^[\s"]*#/;
/** Excel reads the separator from a first line such as sep=; and a chat window fences what it prints. */
const BLANK = /^[\s"]*sep=|^```|^[\s",;]*$/;
/** A spreadsheet's #N/A or #REF! opens no remark. */
const REMARK = /(^|\s)#(?![A-Z]).*/s;
/** Between spaces, "score cutoff" may be one title or two. */
const PHRASE = /\b(bits?|score|domain|sequence|gathering|trusted|noise|e-?value) (cut-?off|threshold|score)\b/i;
const OPEN_QUOTE = /(^|[\t,;])"([^"]|"")*$/;

/** The place of each column that is read. */
export type Columns<Name extends string> = { key: number } & Partial<Record<Name | 'description', number>>;

/** What differs between tables of cutoffs, tables of clans, and lists. */
export interface TableKind<Name extends string, Table> {
  /** What messages call it. */
  name: string;
  /** Whether a title is one that only this kind of table has. */
  knows(title: string): boolean;
  /** The columns of a header; or why they cannot be told; or undefined if the cells are no header. */
  columnsOf(cells: string[]): Columns<Name> | string | undefined;
  /** The columns of a row that has no header. */
  plainColumns(cells: string[]): Columns<Name>;
  /** Whether the cells look like a row with these columns. */
  fits(cells: string[], columns: Columns<Name>): boolean;
  add(row: Row & Line, columns: Columns<Name>, titles?: string[]): void;
  end(): Table;
}

interface Line {
  text: string;
  line: number;
}

interface Header<Name extends string> extends Row {
  line: number;
  columns: Columns<Name> | string;
}

function shifted<Name extends string>(columns: Columns<Name>): Columns<Name> {
  return Object.fromEntries(Object.entries(columns).map(([name, at]) => [name, at + 1])) as Columns<Name>;
}

/** The cells before a remark. A # in a column that is not read for values is part of its text. */
function withoutRemark(cells: string[], columns: Columns<string>): string[] {
  const read = Object.entries(columns).flatMap(([name, at]) => (name === 'description' ? [] : [at]));
  const at = cells.findIndex((cell, place) => read.includes(place) && REMARK.test(cell));
  return at < 0 ? cells : [...cells.slice(0, at), cells[at].replace(REMARK, '').trim()];
}

class TableParser<Name extends string, Table> implements LineParser<Table> {
  readonly #waiting: Line[] = [];
  /** The comments since the last row. One may be the header. */
  readonly #comments: Line[] = [];
  #header?: Header<Name>;
  /** The header's columns, once a row has shown how they lie. */
  #columns?: Columns<Name>;
  #hasRows = false;

  constructor(private readonly kind: TableKind<Name, Table>) {}

  line(text: string, line: number): undefined {
    if (text.includes('\0')) refuse(line, `this is binary data, not ${this.kind.name}`);
    // A byte-order mark stays where files were joined.
    this.#waiting.push({ text: text.replace(/^\ufeff/, '').replaceAll('\u00a0', ' '), line });
    if (this.#waiting.length > LOOKAHEAD) this.#readNext();
  }

  end(): Table {
    while (this.#waiting.length > 0) this.#readNext();
    return this.kind.end();
  }

  #readNext(): void {
    const next = this.#waiting.shift() as Line;
    if (BLANK.test(next.text)) return;
    if (COMMENT.test(next.text)) {
      if (this.#comments.push(next) > LOOKAHEAD) this.#comments.shift();
      return;
    }
    const comments = this.#comments.splice(0);
    const header = this.#headerAt(next);
    if (header && this.#opensTable(header, next)) return this.#adopt(header);
    if (!this.#hasRows && this.#isCaption(next)) return;
    const commented = comments.reverse().map((comment) => this.#commentedHeader(comment, next)).find(Boolean);
    if (commented) this.#adopt(commented);
    this.#addRow(this.#withContinuation(next));
  }

  #adopt(header: Header<Name>): void {
    [this.#header, this.#columns] = [header, undefined];
  }

  /** A title may hold spaces, so commas and semicolons are tried before them. */
  #headerAt({ text, line }: Line): Header<Name> | undefined {
    const marks = text.includes('\t') ? ['\t'] : [splitRow(text).separator, ',', ';'];
    const rows = marks.flatMap((mark) => (mark && text.includes(mark) ? [splitRow(text, mark)] : []));
    for (const row of [...rows, splitRow(text.replace(REMARK, ''))]) {
      const cells = row.cells.map((cell) => cell.replace(/\s#\s.*/, ''));
      const columns = this.kind.columnsOf(cells);
      if (columns) return { ...row, cells, line, columns };
    }
    return undefined;
  }

  #isTitle(cell: string): boolean {
    return isCommonTitle(cell) || this.kind.knows(cell);
  }

  /** Where tables were joined, a header comes among the rows; it has a title where they have a model. */
  #opensTable({ cells, columns }: Header<Name>, { text }: Line): boolean {
    const earlier = this.#columns ?? this.#header?.columns;
    const own = typeof earlier === 'object' ? earlier : undefined;
    const mayBeRow = this.#hasRows || (own && this.kind.fits(splitRow(text, this.#header?.separator).cells, own));
    if (!mayBeRow || String(cells) === String(this.#header?.cells)) return true;
    const keyCell = cells[Math.max(own?.key ?? 0, 0)] ?? '';
    return typeof columns === 'object' && cells.some(isKeyTitle) && this.#isTitle(keyCell);
  }

  /** A line above the header that is no row of a table, such as "Table S1. Cutoffs". */
  #isCaption({ text }: Line): boolean {
    for (const later of this.#waiting) {
      const header = this.#headerAt({ ...later, text: later.text.replace(/^\s*#+/, '') });
      if (typeof header?.columns !== 'object' || !header.cells.some(isKeyTitle)) continue;
      if (COMMENT.test(later.text) && header.separator !== '\t') continue;
      const { cells } = splitRow(text, header.separator);
      const own = this.#header?.columns;
      return this.#isTitle(header.cells[0])
        && !this.kind.fits(cells, typeof own === 'object' ? own : this.kind.plainColumns(cells));
    }
    return false;
  }

  /** Tells a header that starts with # from a remark in prose, by the row under it. */
  #commentedHeader({ text, line }: Line, below: Line): Header<Name> | undefined {
    const header = this.#headerAt({ text: text.replace(/^\s*("?)#+ */, '$1'), line });
    if (!header || (this.#header && !this.#hasRows)) return undefined;
    const { cells, separator, columns } = header;
    if (!separator && PHRASE.test(text)) return undefined;
    const row = splitRow(below.text.replace(/\s# .*/, ''), separator);
    const isAligned = row.cells.length === cells.length;
    if (typeof columns === 'string') {
      const isTitled = (separator && cells.length > 2) || (isKeyTitle(cells[0]) && cells.every(this.#isWord));
      return isTitled && isAligned && row.separator === separator && !this.#hasRows ? header : undefined;
    }
    // Too short for the header of "a 25 20", "# model cutoff" is a remark.
    if (cells.length === 2 && isNumeric(row.cells[2] ?? '')) return undefined;
    if (separator === '\t') return header;
    if (this.#hasRows || !this.kind.fits(row.cells, columns)) return undefined;
    return (separator && isAligned) || cells.every(this.#isWord) ? header : undefined;
  }

  /** Whether a word is more likely a title than prose, as "cutoffs" is. */
  readonly #isWord = (cell: string): boolean => /\w[_.]\w/.test(cell) || (this.#isTitle(cell) && !/[^t]s$/.test(cell));

  /** A quoted cell goes on in the next lines, if it ends there and the row then has the header's length. */
  #withContinuation(first: Line): Line {
    const { separator, cells } = this.#header ?? splitRow(first.text);
    if (!separator || !OPEN_QUOTE.test(first.text)) return first;
    const isOpen = (text: string): boolean =>
      splitRow(text, separator).cells.some((cell) => /^"([^"]|"")*$/.test(cell));
    if (!isOpen(first.text)) return first;
    const last = this.#waiting.findIndex(({ text }) => text.replaceAll('""', '').includes('"'));
    const text = [first, ...this.#waiting.slice(0, last + 1)].map((part) => part.text).join(' ');
    const joined = splitRow(text, separator).cells;
    const isWhole = !isOpen(text) && !joined.some((cell) => cell.startsWith('"') || cell.includes('\t'));
    if (!isWhole || (this.#header && joined.length !== cells.length)) return first;
    this.#waiting.splice(0, last + 1);
    return { ...first, text };
  }

  /** R writes a name or number before each row, and no title over them. */
  #settle({ cells: titles, columns, line }: Header<Name>, cells: string[]): Columns<Name> {
    if (typeof columns === 'string') refuse(line, columns);
    const { fits } = this.kind;
    const isLonger = cells.length === titles.length + 1;
    if (columns.key < 0) {
      return isLonger ? shifted(columns) : refuse(line, 'the header has no title for the models, such as model');
    }
    const mayHaveLabel = isLonger && (cells[0] === '1' || !fits(cells, columns));
    if (mayHaveLabel && fits(cells, shifted(columns))) return shifted(columns);
    const next = { ...columns, key: columns.key + 1 };
    const isNumbered = isRowLabel(titles[columns.key]) && isNumeric(cells[columns.key] ?? '');
    return isNumbered && !Object.values(columns).includes(next.key) && fits(cells, next) ? next : columns;
  }

  #addRow(source: Line): void {
    const header = this.#header;
    let row = splitRow(source.text, header?.separator);
    if (!header?.separator || !row.separator) row = splitRow(source.text.replace(REMARK, ''));
    const columns = header ? this.#columns ??= this.#settle(header, row.cells) : this.kind.plainColumns(row.cells);
    this.#hasRows = true;
    this.kind.add({ ...source, ...row, cells: withoutRemark(row.cells, columns) }, columns, header?.cells);
  }
}

export function tableParser<Name extends string, Table>(kind: TableKind<Name, Table>): LineParser<Table> {
  return new TableParser(kind);
}
