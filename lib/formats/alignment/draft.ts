// An alignment that a parser is still filling.
import {
  type Alignment, type AlignmentDialect, type AlignmentFormat, type AlignmentHeader, type AlignmentRow, columnCount,
} from '../../alignment/alignment.js';
import { checkAlignment, markupFault } from '../../alignment/check.js';
import { HmmstreamError, type Place } from '../../base/errors.js';
import { MAX_ALIGNMENT_CELLS, MAX_ALIGNMENT_COLUMNS } from '../../base/limits.js';
import type { CutoffName } from '../../model/model.js';

/** The header fields that Stockholm and SELEX both mark with two letters. */
export const HEADER_FIELDS = new Map([
  ['ID', 'name'], ['AC', 'accession'], ['DE', 'description'], ['AU', 'author'],
] as const);

export const CUTOFF_TAGS = new Map([['GA', 'ga'], ['NC', 'nc'], ['TC', 'tc']] as const);

/** What HMMER 3 stores for a cutoff that is not given. */
export const UNSET_CUTOFF = -99999;
/** What Clustal Omega writes for a row without a weight. */
const NO_WEIGHT = -1;

const toNumber = (word: string): number => (word === '' ? NaN : Number(word));

export interface ParserOptions {
  engine?: AlignmentDialect;
  /** Reads only the first group of residues on a line of Clustal, as HMMER 3 does. */
  firstGroupOnly?: boolean;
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
  readonly #firstLines = new Map<AlignmentRow, number | undefined>();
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
    return new HmmstreamError('format', reason, { line: this.#firstLines.get(row), record: row.name });
  }

  /** Says what was ignored or guessed at the line being read, once for each reason. */
  note(reason: string, record?: string): void {
    this.#noteOnce(reason, reason, { line: this.line, record });
  }

  /** A note at the row's first line, once for each `kind`. */
  noteAt(row: AlignmentRow | undefined, reason: string, kind = reason): void {
    this.#noteOnce(kind, reason, row ? { line: this.#firstLines.get(row), record: row.name } : {});
  }

  addRow(name: string): AlignmentRow {
    const row = { name, text: '' };
    this.rows.push(row);
    this.#firstLines.set(row, this.line);
    return row;
  }

  extend(row: AlignmentRow, text: string): void {
    row.text = this.#join(row.text, text);
  }

  /** Continues the markup of a row or, given the header, of the columns. */
  extendMarkup(owner: AlignmentHeader | AlignmentRow, tag: string, text: string): void {
    const markup = this.#markup.get(owner) ?? new Map<string, string>();
    this.#markup.set(owner, markup.set(tag, this.#join(markup.get(tag) ?? '', text)));
  }

  /** The length of the first line of column markup. */
  get markupColumns(): number | undefined {
    return this.#markup.get(this.header)?.values().next().value?.length;
  }

  /** Takes a name, accession, description, author or pair of cutoffs. Returns false for anything else. */
  annotate(tag: string, text: string): boolean {
    const field = (HEADER_FIELDS as Map<string, 'name'>).get(tag);
    if (field && text) this.header[field] = text;
    const cutoff = (CUTOFF_TAGS as Map<string, CutoffName>).get(tag);
    if (!cutoff) return field !== undefined;
    const unset = this.#options.engine === 'hmmer3' ? UNSET_CUTOFF : undefined;
    const numbers = text.split(/\s+/, 2).map((word) => toNumber(word.replace(/;$/, '')));
    const [sequence, domain = this.header.cutoffs?.[cutoff]?.domain ?? unset] = numbers;
    if (!numbers.every(Number.isFinite)) {
      this.note(`the ${tag} cutoff was ignored, since "${text.slice(0, 20)}" is not a pair of numbers`);
      return true;
    }
    if (domain !== undefined) (this.header.cutoffs ??= {})[cutoff] = { sequence, domain };
    return domain !== undefined;
  }

  /** Takes a row's annotation under its Stockholm tag. */
  annotateRow(row: AlignmentRow, tag: string, text: string): void {
    if (tag === 'AC') row.accession = text;
    else if (tag === 'DE') row.description = text;
    else if (tag !== 'WT') (row.notes ??= []).push([tag, text]);
    else if (toNumber(text) !== NO_WEIGHT) row.weight = toNumber(text);
  }

  /** Optional annotation that does not fit is dropped, with a note. Rows that do not fit are an error. */
  finish(): Alignment {
    const alignment: Alignment = { ...this.header, rows: this.rows, format: this.#format };
    const weightless = this.rows.find(({ weight = NaN }) => !(weight >= 0 && weight < Infinity));
    if (weightless && this.rows.some(({ weight }) => weight !== undefined)) {
      this.noteAt(weightless, 'all weights were ignored, since this row has none that is a number of 0 or more');
      for (const row of this.rows) delete row.weight;
    }
    checkAlignment(alignment, (row) => this.#firstLines.get(row));
    for (const [owner, markup] of this.#markup) {
      for (const [tag, text] of markup) {
        const fault = markupFault({ [tag]: text }, columnCount(alignment));
        if (!fault) continue;
        markup.delete(tag);
        this.noteAt('text' in owner ? owner : undefined, `${fault}, so it was ignored`, 'markup');
      }
      if (markup.size > 0) (owner === this.header ? alignment : owner).markup = Object.fromEntries(markup);
    }
    return alignment;
  }

  /** Throws if the row would be refused even alone. */
  checkRow(row: AlignmentRow): void {
    checkAlignment({ rows: [row] }, () => this.#firstLines.get(row));
  }

  checkSize(cells: number, columns: number): void {
    if (cells <= MAX_ALIGNMENT_CELLS && columns <= MAX_ALIGNMENT_COLUMNS) return;
    const limits = `${MAX_ALIGNMENT_CELLS} characters, in ${MAX_ALIGNMENT_COLUMNS} columns`;
    throw new HmmstreamError('limit', `an alignment may hold at most ${limits}`, { line: this.line });
  }

  #noteOnce(kind: string, reason: string, place: Place): void {
    if (!this.#noted.has(kind)) this.#options.note?.(reason, place);
    this.#noted.add(kind);
  }

  #join(head: string, tail: string): string {
    this.checkSize(this.#cells += tail.length, head.length + tail.length);
    return head + tail;
  }
}
