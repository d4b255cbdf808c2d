// The rules that tell an alignment format from the first lines of a file. Aligned FASTA and A3M pass for FASTA.
import type { AlignmentFormat } from '../../alignment/alignment.js';

type Rule = [AlignmentFormat, ...patterns: RegExp[]];

const FIRST_LINE_RULES: Rule[] = [
  ['msf', /^!![AN]A_MULTIPLE_ALIGNMENT/],
  ['phylip', /^\s*\d+\s+\d+(\s+[A-Za-z]{1,2})*\s*$/],
  ['nexus', /^\s*#NEXUS/i],
];

const ANY_LINE_RULES: Rule[] = [
  ['stockholm', /^# STOCKHOLM 1\./],
  ['clustal', /^(CLUSTAL\b|(MUSCLE|PROBCONS) .*multiple sequence alignment)/],
  ['selex', /^#=(AU|ID|AC|DE|GA|TC|NC|SQ|SS|CS|RF|MM)/],
  ['msf', /^(?!\s*>)/, /MSF:/, /Check:/, /\.\./],
];

/** The marks under a block of Clustal, or a blank line. */
export const CONSERVATION = /^[\s.*:]*$/;
/** A name and residues, perhaps with their count. */
const CLUSTAL_ROW = /^\s*\S+\s+[A-Za-z*?.~-]+(\s+\d+)?\s*$/;
/** Words about an alignment, which no row of SELEX would hold. */
const TITLE_WORDS = /\b(align(ment|ed)|clustal|muscle|mafft|kalign|t-coffee|prank|msaprobs|probcons)\b/i;
const SELEX_ROW = /^ *\S+ +[^\sJOjo]+( |$)/;
/** Residues as a web page or a flat file shows them: in groups of ten, perhaps with their positions. */
const GROUPED_RESIDUES = /^\s*(\d+\s+)?([A-Za-z]{10}\s+)*[A-Za-z]{1,10}\*?(\s+\d+)?\s*$/;

const isComment = (line: string): boolean => /^[#%]/.test(line);

/** The format that one line gives away. `isFirst` says that only comments precede it. */
export function alignmentFormatOfLine(line: string, isFirst: boolean): AlignmentFormat | undefined {
  const fits = ([, ...patterns]: Rule): boolean => patterns.every((pattern) => pattern.test(line));
  return ((isFirst ? FIRST_LINE_RULES.find(fits) : undefined) ?? ANY_LINE_RULES.find(fits))?.[0];
}

/** Whether a line is free text, and not a row. */
export function isTitle(line: string): boolean {
  return !CLUSTAL_ROW.test(line) || /^\s*CLUSTAL|\salign(ment|ed)\s*$/i.test(line);
}

function isClustal([title, ...lines]: string[]): boolean {
  const rows = lines.filter((line) => !CONSERVATION.test(line));
  if (rows.length === 0 || !isTitle(title) || !rows.every((row) => CLUSTAL_ROW.test(row))) return false;
  // SELEX allows spaces among a row's residues, so its first row may look like a title.
  const textStart = (line: string): number | undefined => /^\s*\S+\s+/.exec(line)?.[0].length;
  const isRow = /^\s*\S+\s+([A-Z*?.~_ -]+|[a-z*?.~_ -]+)$/.test(title) && textStart(title) === textStart(rows[0]);
  return rows.length < lines.length || TITLE_WORDS.test(title) || (!isRow && !isSelex([title]));
}

/** SELEX has no mark of its own, so anything else that a file may be comes first. */
function isSelex(rows: string[]): boolean {
  const isPasted = rows.every((row) => GROUPED_RESIDUES.test(row) || /^[\d\s]+$/.test(row))
    && rows.some((row) => /^\s*(\d+\s+)?[A-Za-z]{10}\s+[A-Za-z]|^\s*1\s+[A-Za-z]{10}\s*$/.test(row));
  const holdsResidues = (row: string): boolean => /^ *\S+ +[A-Za-z*?.~_ -]+$/.test(row);
  return !isPasted && rows.every((row) => SELEX_ROW.test(row) && !row.includes('\t'))
    && 2 * rows.filter(holdsResidues).length >= rows.length;
}

/** The formats that no single line gives away, from the first lines that are not blank. */
export function alignmentFormatOfLayout(lines: string[]): AlignmentFormat | undefined {
  const rows = lines.filter((line) => !isComment(line)).map((line) => line.trimEnd());
  if (rows.length === 0) return undefined;
  if (isClustal(rows)) return 'clustal';
  return isSelex(rows) ? 'selex' : undefined;
}
