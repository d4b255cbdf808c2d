// Pfam's clans, from Pfam-A.clans.tsv (a family, then its clan) or from Pfam-A.hmm.dat, which also tells what nests.
import { withoutVersion } from '../../model/accession.js';
import type { ClanTable, Family } from '../../model/model-table.js';
import type { LineParser } from '../line-parser.js';
import { isNone, isNumeric, KeyedRows, quoted, refuse } from './cells.js';
import { type Columns, tableParser } from './table-parser.js';
import { asTitle, isKeyTitle, isRowLabel, keyColumn, listTitles } from './titles.js';

type ClanColumns = Columns<'clan'>;

/** The most fitting first. */
const CLAN_TITLES = [
  /^clan(_?(acc|accession|id))?$/,
  /^(pfam_?)?clans?(_?(acc|accession|id|name|number))?$/,
  /^(super_?family|group|cluster|class|fold)(_?(acc|accession|id|name))?$/,
];
const PFAM_CLAN = /^CL\d+(\.\d+)?$/;

/** The second is what pfam_scan writes, and the third a spreadsheet's look-up. */
const isNoClan = (cell: string): boolean =>
  isNone(cell) || /^(no[_ -]?clan|#N\/A|unknown|unassigned|missing|not[_ ](assigned|available))$/i.test(cell);

const isClanTitle = (cell: string): boolean => CLAN_TITLES.some((pattern) => pattern.test(asTitle(cell)));

function columnsOf(cells: string[]): ClanColumns | string | undefined {
  if (cells.some((cell) => PFAM_CLAN.test(cell) || /^PF\d+/.test(cell))) return undefined;
  const titles = cells.map(asTitle);
  const hasKey = cells.some(isKeyTitle);
  const clan = CLAN_TITLES.slice(0, hasKey ? 3 : 2).map((pattern) => titles.findIndex((title) => pattern.test(title)))
    .find((at) => at >= 0);
  if (clan !== undefined) return { key: keyColumn(cells, (at) => /clan/.test(titles[at])), clan };
  return isKeyTitle(cells.find((cell) => !isRowLabel(cell)) ?? '')
    ? `the header has no title clan; it has ${listTitles(cells)}`
    : undefined;
}

function fits(cells: string[], { key, clan = -1 }: ClanColumns): boolean {
  return /^\S+$/.test(cells[key] ?? '') && !isNumeric(cells[key]) && clan < cells.length && cells[clan] !== cells[key];
}

/** Without a header, the second column must group the families as Pfam's clans do, if a later one has those. */
function secondColumnCheck(): (cells: string[], line: number) => void {
  const seconds = new Map<string, string>();
  let [hasClans, hasOthers] = [false, false];
  return ([, second, ...rest], line) => {
    if (PFAM_CLAN.test(second)) return;
    const later = rest.find((cell) => PFAM_CLAN.test(cell));
    if (later && !seconds.has(later)) seconds.set(later, second);
    hasClans ||= later !== undefined;
    hasOthers ||= later === undefined && !isNoClan(second);
    if ((later && (isNoClan(second) || seconds.get(later) !== second)) || (hasClans && hasOthers)) {
      refuse(line, 'the clans are not in the second column; add a header, with the titles accession and clan');
    }
  };
}

function rowParser(): LineParser<ClanTable> {
  const rows = new KeyedRows<Family>();
  const checkSecondColumn = secondColumnCheck();
  return tableParser<'clan', ClanTable>({
    name: 'a table',
    knows: isClanTitle,
    columnsOf,
    plainColumns: () => ({ key: 0, clan: 1 }),
    fits,
    add({ cells, separator, text, line }, columns, titles) {
      const clan = cells[columns.clan as number];
      // Between spaces an empty cell is lost, and the next would pass for the clan.
      const isWhole = separator || cells.length === (titles?.length ?? 2) || text.trim().startsWith('"');
      const isInDoubt = !isWhole && cells.length > 2 && !PFAM_CLAN.test(clan);
      const isOdd = (titles ? /^#|"/ : /^#|[\s"]/).test(clan);
      if (clan === undefined || ((isInDoubt || isOdd) && !isNoClan(clan))) {
        refuse(line, `a row needs an accession, a tab and a clan, which may be empty; this is ${quoted(text)}`);
      }
      if (!titles) checkSecondColumn(cells, line);
      rows.add(cells[columns.key] ?? '', isNoClan(clan) ? {} : { clan }, line);
    },
    end: () => rows.table(),
  });
}

interface Entry {
  line: number;
  /** By tag. */
  values: Record<string, string[]>;
}

function entryParser(): LineParser<ClanTable> {
  const rows = new KeyedRows<Family>();
  let entry: Entry | undefined;

  function finish({ line, values }: Entry): void {
    const [name, accession, clan] = ['ID', 'AC', 'CL'].map((tag) => values[tag]?.[0]);
    if (!accession) refuse(line, 'the entry has no #=GF AC line');
    rows.add(accession, { name, accession, clan, nests: values.NE?.map(withoutVersion) }, line);
  }

  function addField(text: string, line: number): void {
    const [, tag, value] = /^#=GF\s+(ID|AC|CL|NE)(?!\S)\s*([^\s;]*)/.exec(text) ?? [];
    const { values } = entry ??= { line, values: {} };
    if (tag === undefined) return;
    if (!value) refuse(line, `#=GF ${tag} has no value`);
    if (values[tag] && tag !== 'NE') refuse(line, `the entry has a second #=GF ${tag} line; is // missing?`);
    (values[tag] ??= []).push(value);
  }

  return {
    line(padded, line): undefined {
      const text = padded.trim();
      if (text.startsWith('#=GF')) {
        addField(text, line);
      } else if (text === '//') {
        if (entry) finish(entry);
        entry = undefined;
      } else if (text && !text.startsWith('#')) {
        refuse(line, `Pfam-A.hmm.dat has only #=GF lines and //, not ${quoted(text)}`);
      }
    },
    end: () => (entry ? refuse(entry.line, 'the entry is cut short: // is missing') : rows.table()),
  };
}

/** The first line that is neither blank nor a comment tells which file it is. A comment may be a table's header. */
export function clanParser(): LineParser<ClanTable> {
  const table = rowParser();
  let parser: LineParser<ClanTable> | undefined;
  return {
    line(text, line) {
      if (/^\s*#=GF/.test(text)) parser ??= entryParser();
      else if (/^\s*[^\s#]/.test(text)) parser ??= table;
      return (parser ?? table).line(text, line);
    },
    end: () => (parser ?? table).end(),
  };
}
