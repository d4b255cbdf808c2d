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
/** Words about an alignment. */
const TITLE_WORDS = /\b(align(ment|ed)|clustal|muscle|mafft|kalign|t-coffee|prank|msaprobs|probcons)\b/i;
/** A name, and a word without J and O, which are rare in proteins and common in prose; or a long run of residues. */
const SELEX_ROW = /^ *\S+ +([^\sJOjo]+( |$)|[A-Za-z.-]{20,}$)/;
/** What a table may call its second column. */
const TABLE_HEADING = /^(seq(uence)?|residues|protein|[A-Z][a-z]{2,11})( |$)/;

const isComment = (line: string): boolean => /^[#%]/.test(line);

/** The format that one line gives away. `isFirst` says that only comments precede it. */
export function alignmentFormatOfLine(line: string, isFirst: boolean): AlignmentFormat | undefined {
  const fits = ([, ...patterns]: Rule): boolean => patterns.every((pattern) => pattern.test(line));
  return ((isFirst ? FIRST_LINE_RULES.find(fits) : undefined) ?? ANY_LINE_RULES.find(fits))?.[0];
}

/** A line's words after its first. */
const textOf = (row: string): string => row.replace(/^\s*\S+\s*/, '');

/** The residues on a line of Clustal: without their count, and without the description that Kalign puts before them. */
export function clustalText(line: string): string {
  const text = textOf(line.trimEnd()).replace(/\s\d+$/, '').trimEnd();
  const last = text.slice(text.lastIndexOf('   ') + 1).trimStart();
  return /\s/.test(last) || !text.includes('   ') ? text : last;
}

const isClustalRow = (line: string): boolean => /^[A-Za-z*?.~-]+$/.test(clustalText(line));

/** Whether a line is free text, and not a row. */
export function isTitle(line: string): boolean {
  return !isClustalRow(line) || /^\s*CLUSTALW?\s|\s[Aa]lign(ment|ed)\s*$/.test(line);
}

/** Residues as a web page or a flat file shows them: in even groups, or in lines that start with their positions. */
function isPasted(lines: string[]): boolean {
  const rows = lines.filter((line) => !/^[\d\s]+$/.test(line));
  if (!rows.every((row) => /^[\d\s]*[A-Za-z]+(\s+[A-Za-z]+)*\*?(\s+\d+)?$/.test(row))) return false;
  const [first, second] = rows;
  const groups = first?.match(/[A-Za-z]+/g) ?? [];
  const isEven = groups.slice(1, -1).every(({ length }) => length === groups[0]?.length);
  const isNumbered = parseInt(first) + groups.join('').length === parseInt(second);
  const isOneCase = !/[a-z]/.test(first) || !/[A-Z]/.test(first);
  return isNumbered || (isOneCase && isEven && groups.length >= (groups[0]?.length === 10 ? 2 : 3)
    && groups.every(({ length }) => length <= (groups[0] as string).length));
}

function isClustal([title, ...lines]: string[]): boolean {
  const rows = lines.filter((line) => !CONSERVATION.test(line));
  if (rows.length === 0 || !rows.every(isClustalRow) || isPasted(rows)) return false;
  if (rows.length < lines.length) return true;
  const [width, nextWidth = width] = rows.slice(0, 2).map((row) => clustalText(row).length);
  return width === nextWidth && isTitle(title) && !maySelexStartWith(title, rows[0]);
}

/** SELEX allows spaces among a row's residues, so its first row may look like a title. */
function maySelexStartWith(first: string, second: string): boolean {
  const text = textOf(first);
  const margin = (line: string): number => line.length - textOf(line).length;
  const isProse = /[a-z]/.test(text) && !/[a-z]/.test(textOf(second)) && margin(first) < margin(second);
  return !isProse && !TITLE_WORDS.test(text) && isSelex([first]);
}

/** SELEX has no mark of its own, so anything else that a file may be comes first. */
function isSelex(rows: string[]): boolean {
  const holdsResidues = (row: string): boolean =>
    /^[A-Za-z*?.~_ -]+$/.test(textOf(row)) && !/ [A-Z][a-z]{2}/.test(textOf(row));
  return rows.every((row) => SELEX_ROW.test(row) && !row.includes('\t'))
    && !(TABLE_HEADING.test(textOf(rows[0])) && textOf(rows[0]).length !== textOf(rows[1] ?? '').length)
    && 2 * rows.filter(holdsResidues).length > rows.length;
}

/** The formats that no single line gives away, from the first lines that are not blank. */
export function alignmentFormatOfLayout(lines: string[]): AlignmentFormat | undefined {
  const rows = lines.filter((line) => !isComment(line)).map((line) => line.trimEnd());
  if (rows.length === 0 || isPasted(rows)) return undefined;
  if (isClustal(rows)) return 'clustal';
  return isSelex(rows) ? 'selex' : undefined;
}
