// What the titles of a header say of their columns, in every kind of table.
import { quoted } from './cells.js';

const MOST_TITLES_SHOWN = 12;

/** A title as it is compared: in lower case, with `_` between its words. */
export const asTitle = (cell: string): string =>
  cell.toLowerCase().replaceAll('%', ' percent').replace(/[^a-z\d]+/g, '_').replace(/^_|_$/g, '');

const LIBRARY = 'model|hmm|profile|family|pfama?|ko|kofam|ncbi|ncbifam|tigrfam';
const KEY = new RegExp(
  `^(k_?num(ber)?|(${LIBRARY})(_?(name|id|acc|accession|number|file|filename))?|name|id|acc|accession)$`,
);
/** These name the models only in a table that has none of the titles above. */
const LIKELY_KEY = /^(gene|marker|label|query|file|filename|subfamily|models|hmms)$|_(name|id|acc|accession)$/;
/** pandas and R write row names or numbers under no title, and call that column so when they read it again. */
const ROW_LABEL = /^(|unnamed_\d+|x|1|index|row_?names?)$/;
const DESCRIPTION
  = /^((hmm|model|profile|family|ko)_)?(definition|desc(ription)?|product(_name)?|annotation|function)$/;

export const isKeyTitle = (cell: string): boolean => KEY.test(asTitle(cell));
export const isRowLabel = (cell: string): boolean => ROW_LABEL.test(asTitle(cell));
export const isDescriptionTitle = (cell: string): boolean => DESCRIPTION.test(asTitle(cell));

/** Whether a title is one of the above, or heads remarks. */
export function isCommonTitle(cell: string): boolean {
  return [KEY, LIKELY_KEY, ROW_LABEL, DESCRIPTION, /^(comment|note|remark|category|type|source)s?$/]
    .some((pattern) => pattern.test(asTitle(cell)));
}

/**
 * The column of the models: by its title, or else the first. It is -1 where the first has the table's values, as when R
 * writes the models as row names and gives them no title.
 */
export function keyColumn(cells: readonly string[], holdsValues: (at: number) => boolean): number {
  const titled = cells.findIndex(isKeyTitle);
  if (titled >= 0) return titled;
  const likely = cells.findIndex((cell, at) =>
    LIKELY_KEY.test(asTitle(cell)) && !isDescriptionTitle(cell) && !holdsValues(at));
  return likely >= 0 ? likely : holdsValues(0) ? -1 : 0;
}

export function listTitles(cells: readonly string[]): string {
  const shown = cells.filter(Boolean);
  return shown.slice(0, MOST_TITLES_SHOWN).map(quoted).join(', ') + (shown.length > MOST_TITLES_SHOWN ? ', …' : '');
}
