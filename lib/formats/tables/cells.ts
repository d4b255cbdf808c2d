// The lines of a table, as programs, spreadsheets and people write them.
import { HmmstreamError } from '../../base/errors.js';
import { withoutFileEnding } from '../../model/accession.js';

const LONGEST_CELL_SHOWN = 40;
/** Without tabs, the mark that ends the first cell parts all the others, so a description may hold the rest. */
const FIRST_CELL = /^ *(?:"[^"]*"|[^\t,; ]*) *([\t,;]?)/;
const CELLS: Record<string, RegExp> = Object.fromEntries([...'\t,;'].map((mark) =>
  [mark, new RegExp(`(?:^|${mark})(?: *"((?:[^"]|"")*)" *(?=${mark}|$)|([^${mark}]*))`, 'g')]));
const WORDS = /"((?:[^"]|"")*)"(?!\S)|(\S+)/g;
/** What people, R, pandas, Python and database dumps write for no value. */
const NO_VALUE = /^(|[-–—.?]|--|\\N|n\/?a|n\.a\.|<NA>|NaN|NULL|None)$/i;

export interface Row {
  cells: string[];
  /** Undefined if spaces part the cells, and so none can be empty. */
  separator?: string;
}

export function refuse(line: number, reason: string): never {
  throw new HmmstreamError('format', reason, { line });
}

export function quoted(cell: string): string {
  return JSON.stringify(cell.length > LONGEST_CELL_SHOWN ? `${cell.slice(0, LONGEST_CELL_SHOWN)}…` : cell);
}

export const isNone = (cell: string): boolean => NO_VALUE.test(cell);

/** Whether a cell is written as a number, in any country's way. */
export const isNumeric = (cell: string): boolean => /^[-+\u2212]?[.,]?\d[\d.,]*(e[-+]?\d+)? ?%?$/i.test(cell);

function cellsOf(matches: Iterable<RegExpMatchArray>): string[] {
  return Array.from(matches, ([, enclosed, plain]) => (enclosed?.replaceAll('""', '"') ?? plain).trim());
}

/** Cells are parted by tabs, commas, semicolons or spaces: by the `expected` mark, if the line has it. */
export function splitRow(text: string, expected?: string): Row {
  const shown = text.trimStart().includes('\t') ? '\t' : FIRST_CELL.exec(text)?.[1];
  const separator = expected && text.includes(expected) ? expected : shown;
  if (!separator) return { cells: cellsOf(text.matchAll(WORDS)) };
  // The space keeps an empty first cell from being a match of no length, after which a character is skipped.
  return { cells: cellsOf(` ${text}`.matchAll(CELLS[separator])), separator };
}

/** Gathers rows under their keys. A key may come again only with the same content. */
export class KeyedRows<Content> {
  readonly #rows = new Map<string, { content: Content; line: number }>();

  add(key: string, content: Content, line: number): void {
    if (!/^\S+$/.test(withoutFileEnding(key))) refuse(line, `${quoted(key)} is not the name or accession of a model`);
    const earlier = this.#rows.get(key);
    if (!earlier) this.#rows.set(key, { content, line });
    else if (JSON.stringify(earlier.content) !== JSON.stringify(content)) {
      refuse(line, `${quoted(key)} is listed with other values at line ${earlier.line}`);
    }
  }

  table(): Record<string, Content> {
    if (this.#rows.size === 0) throw new HmmstreamError('format', 'the table lists no model');
    return Object.fromEntries(Array.from(this.#rows, ([key, { content }]) => [key, content]));
  }
}
