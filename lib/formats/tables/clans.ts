// Pfam's clans, from Pfam-A.clans.tsv (a family, then its clan) or from Pfam-A.hmm.dat, which also tells what nests.
import { withoutVersion } from '../../model/accession.js';
import type { ClanTable, Family } from '../../model/model-table.js';
import type { LineParser } from '../line-parser.js';
import { asTitle, isKeyTitle, KeyedRows, quoted, refuse, splitRow } from './cells.js';

/** Pfam leaves the cell empty; the others come from database dumps, R and pfam_scan. */
const NO_CLAN = /^(|-|\\N|NA|NULL|No_clan)$/i;

function tableParser(): LineParser<ClanTable> {
  const rows = new KeyedRows<Family>();
  let [keyAt, clanAt] = [0, 1];
  return {
    line(text, line): undefined {
      const row = splitRow(text, line);
      if (!row) return;
      const { cells, separator } = row;
      const clanTitle = cells.findIndex((cell) => /^clan(_?(acc|accession|id))?$/.test(asTitle(cell)));
      if (clanTitle >= 0 && cells.some(isKeyTitle)) {
        [keyAt, clanAt] = [cells.findIndex(isKeyTitle), clanTitle];
        return;
      }
      const clan = cells[clanAt];
      // Between spaces an empty cell is lost, and the next would pass for the clan.
      const isInDoubt = !separator && cells.length > 2 && !/^CL\d+$/.test(clan) && !NO_CLAN.test(clan);
      if (clan === undefined || isInDoubt || /[\s"]/.test(clan)) {
        refuse(line, `a row needs an accession, a tab and a clan, which may be empty; this is ${quoted(text)}`);
      }
      rows.add(cells[keyAt] ?? '', NO_CLAN.test(clan) ? {} : { clan }, line);
    },
    end: () => rows.table(),
  };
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

/** The first line that is neither blank nor a comment tells which file it is. */
export function clanParser(): LineParser<ClanTable> {
  let parser: LineParser<ClanTable> | undefined;
  return {
    line(text, line) {
      if (/^\s*#=GF/.test(text)) parser ??= entryParser();
      else if (/^\s*[^\s#]/.test(text)) parser ??= tableParser();
      return parser?.line(text, line);
    },
    end: () => (parser ?? tableParser()).end(),
  };
}
