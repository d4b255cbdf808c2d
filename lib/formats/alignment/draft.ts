// An alignment that a parser is still filling.
import type {
  Alignment, AlignmentDialect, AlignmentFormat, AlignmentHeader, AlignmentRow,
} from '../../alignment/alignment.js';
import { checkAlignment } from '../../alignment/check.js';
import { HmmstreamError, type Place } from '../../base/errors.js';
import { MAX_ALIGNMENT_CELLS, MAX_ALIGNMENT_COLUMNS } from '../../base/limits.js';
import type { CutoffName } from '../../model/model.js';

/** The header fields that Stockholm and SELEX both mark with two letters. */
export const HEADER_FIELDS = new Map([
  ['ID', 'name'], ['AC', 'accession'], ['DE', 'description'], ['AU', 'author'],
] as const);

export const CUTOFF_TAGS = new Map([['GA', 'ga'], ['NC', 'nc'], ['TC', 'tc']] as const);

/** What HMMER 3 stores for a cutoff that is not given. */
const UNSET_CUTOFF = -99999;

export interface ParserOptions {
  engine?: AlignmentDialect;
  /** Told what was ignored or guessed. */
  note?(reason: string, place: Place): void;
}

/** A line's first word, and the rest without the space around it. */
export function splitWord(text: string): [word: string, rest: string] {
  const trimmed = text.trim();
  const space = trimmed.search(/\s/);
  return space < 0 ? [trimmed, ''] : [trimmed.slice(0, space), trimmed.slice(space).trimStart()];
}

export function withoutSpace(text: string): string {
  return text.replace(/\s+/g, '');
}

export class AlignmentDraft {
  readonly header: AlignmentHeader = {};
  readonly rows: AlignmentRow[] = [];
  /** The line being read, for messages. */
  line?: number;
  readonly #format: AlignmentFormat;
  readonly #options: ParserOptions;
  readonly #byName = new Map<string, AlignmentRow>();
  readonly #firstLines: (number | undefined)[] = [];
  /** Maps, because a tag is any word, `__proto__` included. */
  readonly #markup = new Map<AlignmentHeader | AlignmentRow, Map<string, string>>();
  readonly #noted = new Set<string>();
  #cells = 0;

  constructor(format: AlignmentFormat, options: ParserOptions = {}) {
    this.#format = format;
    this.#options = options;
  }

  error(reason: string, record?: string): HmmstreamError {
    return new HmmstreamError('format', reason, { line: this.line, record });
  }

  /** An error at the row's first line. */
  errorAt(row: AlignmentRow, reason: string): HmmstreamError {
    return new HmmstreamError('format', reason, { line: this.#lineOf(row), record: row.name });
  }

  /** Says, once for each reason, what was ignored or guessed. */
  note(reason: string, place: Place = {}): void {
    if (!this.#noted.has(reason)) this.#options.note?.(reason, place);
    this.#noted.add(reason);
  }

  addRow(name: string): AlignmentRow {
    const row = { name, text: '' };
    this.rows.push(row);
    this.#firstLines.push(this.line);
    this.#byName.set(name, row);
    return row;
  }

  find(name: string): AlignmentRow | undefined {
    return this.#byName.get(name);
  }

  findOrAdd(name: string): AlignmentRow {
    return this.find(name) ?? this.addRow(name);
  }

  extend(row: AlignmentRow, text: string): void {
    row.text = this.#join(row.text, text);
  }

  /** Continues the markup of a row or, given the header, of the columns. */
  extendMarkup(owner: AlignmentHeader | AlignmentRow, tag: string, text: string): void {
    const markup = this.#markup.get(owner) ?? new Map<string, string>();
    this.#markup.set(owner, markup.set(tag, this.#join(markup.get(tag) ?? '', text)));
  }

  /** Takes a name, accession, description, author or pair of cutoffs. Returns false for anything else. */
  annotate(tag: string, text: string): boolean {
    const field = (HEADER_FIELDS as Map<string, 'name'>).get(tag);
    if (field && text) this.header[field] = text;
    const cutoff = (CUTOFF_TAGS as Map<string, CutoffName>).get(tag);
    if (!cutoff) return field !== undefined;
    const unset = this.#options.engine === 'hmmer3' ? UNSET_CUTOFF : undefined;
    const [sequence, domain = this.header.cutoffs?.[cutoff]?.domain ?? unset] = text.split(/\s+/, 2)
      .map((word) => this.number(word.replace(/;$/, ''), `the ${tag} cutoff`));
    if (domain !== undefined) (this.header.cutoffs ??= {})[cutoff] = { sequence, domain };
    return domain !== undefined;
  }

  number(word: string, what: string): number {
    const value = word === '' ? NaN : Number(word);
    if (!Number.isFinite(value)) throw this.error(`${what} should be a number, not "${word.slice(0, 20)}"`);
    return value;
  }

  finish(): Alignment {
    for (const [owner, markup] of this.#markup) owner.markup = Object.fromEntries(markup);
    const alignment = { ...this.header, rows: this.rows, format: this.#format };
    checkAlignment(alignment, (row) => this.#lineOf(row));
    return alignment;
  }

  /** Throws if the row would be refused even alone. */
  checkRow(row: AlignmentRow): void {
    checkAlignment({ rows: [row] }, () => this.#lineOf(row));
  }

  checkSize(cells: number, columns: number): void {
    if (cells <= MAX_ALIGNMENT_CELLS && columns <= MAX_ALIGNMENT_COLUMNS) return;
    const limits = `${MAX_ALIGNMENT_CELLS} characters, in ${MAX_ALIGNMENT_COLUMNS} columns`;
    throw new HmmstreamError('limit', `an alignment may hold at most ${limits}`, { line: this.line });
  }

  #lineOf(row: AlignmentRow): number | undefined {
    return this.#firstLines[this.rows.indexOf(row)];
  }

  #join(head: string, tail: string): string {
    this.checkSize(this.#cells += tail.length, head.length + tail.length);
    return head + tail;
  }
}
