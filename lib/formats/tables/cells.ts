// The lines of a table, as programs, spreadsheets and people write them.
import { HmmstreamError } from '../../base/errors.js';

const LONGEST_CELL_SHOWN = 40;
/** Without tabs, the mark that ends the first cell parts all the others, so a description may hold the rest. */
const FIRST_CELL = /^ *(?:"[^"]*"|[^\t,; ]*) *([\t,;]?)/;
const CELLS: Record<string, RegExp> = Object.fromEntries([...'\t,;'].map((mark) =>
  [mark, new RegExp(`(?:^|${mark})(?: *"((?:[^"]|"")*)" *(?=${mark}|$)|([^${mark}]*))`, 'g')]));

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

/** Cells are parted by tabs, commas, semicolons or spaces. Undefined for a comment, or a row without text. */
export function splitRow(text: string, line: number): Row | undefined {
  if (text.includes('\0')) refuse(line, 'this is binary data, not a table');
  // A byte-order mark stays where files were joined. Excel reads the separator from a first line such as sep=;
  const bare = text.replace(/^\ufeff/, '').replaceAll('\u00a0', ' ');
  if (/^[\s"]*(#|sep=)|^[\s",;]*$/.test(bare)) return undefined;
  const separator = bare.trimStart().includes('\t') ? '\t' : FIRST_CELL.exec(bare)?.[1];
  if (!separator) return { cells: bare.trim().split(/\s+/) };
  // The space keeps an empty first cell from being a match of no length, after which a character is skipped.
  const matches = ` ${bare}`.matchAll(CELLS[separator]);
  return { cells: Array.from(matches, ([, enclosed, plain]) => (enclosed ?? plain).trim()), separator };
}

/** A title as it is compared: in lower case, with `_` between its words. */
export const asTitle = (cell: string): string => cell.toLowerCase().replace(/[^a-z\d]+/g, '_');

const KEY_TITLE = /^(knum|ko|(model|hmm|profile|family|pfama?)(_?(name|id|acc|accession))?|name|id|acc|accession)$/;

/** Whether this is what a header calls the column of the models. */
export const isKeyTitle = (cell: string): boolean => KEY_TITLE.test(asTitle(cell));

/** Gathers rows under their keys. A key may come again only with the same content. */
export class KeyedRows<Content> {
  readonly #rows = new Map<string, { content: Content; line: number }>();

  add(key: string, content: Content, line: number): void {
    if (!/^\S+$/.test(key)) refuse(line, `${quoted(key)} is not the name or accession of a model`);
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
