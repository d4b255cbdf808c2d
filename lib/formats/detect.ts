// Tells the format of a sequence or alignment file from its first lines.
import { ALIGNMENT_FORMATS, type AlignmentFormat } from '../alignment/alignment.js';
import { HmmstreamError } from '../base/errors.js';
import { alignmentFormatOfLayout, alignmentFormatOfLine } from './alignment/detect.js';
import { modelEncoding, refuseForeignModel } from './models/signature.js';
import { isNbrf } from './sequences/nbrf.js';
import { refuseForeignFile, showsSignature } from './signatures.js';
import { describeUnknownText } from './unknown-text.js';

const UNALIGNED_FORMATS = [
  'fasta', 'fastq', 'embl', 'uniprot', 'genbank', 'ddbj', 'pir', 'nbrf', 'gff3', 'gcg', 'gcgdata', 'ig', 'strider',
] as const;
export const FORMATS = [...UNALIGNED_FORMATS, ...ALIGNMENT_FORMATS] as const;

/** A format that sequences can be read from. */
export type Format = typeof FORMATS[number];

export function isAlignmentFormat(format: Format): format is AlignmentFormat {
  return (ALIGNMENT_FORMATS as readonly Format[]).includes(format);
}

const HEAD_LINES = 300;
const HEAD_BYTES = 2 ** 20;
/** The rules look no further into a line than this. */
const LINE_START = 1000;

type Rule = [Format, ...patterns: RegExp[]];

const FIRST_LINE_RULES: Rule[] = [
  ['gcgdata', /^>>>>/, /Len: /],
  ['fasta', /^\s*>/],
  ['fastq', /^@/],
  ['gff3', /^##gff-version|^([^\t]+\t){3}\d+\t\d+\t[^\t]+\t[-+.?]\t[012.]\t/],
  ['gcg', /^!![AN]A_SEQUENCE/],
];

const ANY_LINE_RULES: Rule[] = [
  ['fasta', /^\s*>/],
  ['pir', /^(\/\/\/|ENTRY )/],
  ['gcg', / Check: /, /\.\./],
  ['genbank', /^(LOCUS|ORIGIN)[ \t]/],
  ['embl', /^(ID|SQ) {3}/],
];

/** Prodigal's default output, which looks like GenBank, and its "sco" format, which looks like FASTA. */
const PRODIGAL_COORDINATES = /^(DEFINITION +|# Sequence Data: )seqnum=\d+;seqlen=/;
const PRODIGAL_ADVICE = 'this is Prodigal\'s list of genes, with no sequences; give the proteins that its -a writes';

const isComment = (line: string): boolean => /^[#%;]/.test(line);

function applyRules(rules: Rule[], line: string): Format | undefined {
  return rules.find(([, ...patterns]) => patterns.every((pattern) => pattern.test(line)))?.[0];
}

/** The format that one line gives away. `isFirst` says that only comments precede it. */
function formatOfLine(line: string, isFirst: boolean): Format | undefined {
  return (isFirst ? applyRules(FIRST_LINE_RULES, line) : undefined)
    ?? alignmentFormatOfLine(line, isFirst) ?? applyRules(ANY_LINE_RULES, line);
}

/** The formats that no single line gives away. */
function guessFromLayout(lines: string[]): Format {
  if (lines.length === 0) return 'fasta';
  if (lines[0].startsWith(';')) return lines.some((line) => line.startsWith('; DNA sequence')) ? 'strider' : 'ig';
  const format = alignmentFormatOfLayout(lines);
  if (format) return format;
  throw new HmmstreamError('format', describeUnknownText(lines.filter((line) => !isComment(line))));
}

/** The lines that are not blank, cut to what the rules need. An unfinished line counts once it is that long. */
function* headLines(text: string, whole: boolean): Generator<{ line: string; start: number }> {
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const known = whole || line.length >= LINE_START || index + line.length < text.length;
    if (known && /\S/.test(line)) yield { line: line.slice(0, LINE_START), start: index };
  }
}

function formatOfText(head: Buffer, ended: boolean): Format | undefined {
  const text = head.toString('latin1', 0, HEAD_BYTES);
  const whole = ended || head.length >= HEAD_BYTES;
  const lines: string[] = [];
  let rows = 0;
  for (const { line, start } of headLines(text, whole)) {
    if (line.includes('\0')) throw new HmmstreamError('format', 'this is binary data, not a text file');
    if (rows === 0 && PRODIGAL_COORDINATES.test(line)) throw new HmmstreamError('format', PRODIGAL_ADVICE);
    const format = formatOfLine(line, rows === 0);
    if (format === 'fasta') {
      const nbrf = isNbrf(text.slice(start), whole);
      return nbrf === undefined ? undefined : nbrf ? 'nbrf' : 'fasta';
    }
    if (format) return format;
    lines.push(line);
    if (!isComment(line) && ++rows === HEAD_LINES) return guessFromLayout(lines);
  }
  return whole ? guessFromLayout(lines) : undefined;
}

/**
 * The format of the input that starts with `head`, or undefined if more of it is needed. Aligned FASTA and blank
 * input are `fasta`. A `stated` format is taken on trust, unless the input is plainly another kind of file.
 */
export function detectFormat(head: Buffer, ended: boolean, stated?: Format): Format | undefined {
  if (!ended && !showsSignature(head)) return undefined;
  refuseForeignFile(head);
  refuseForeignModel(head);
  if (modelEncoding(head)) {
    throw new HmmstreamError('format', 'this is a model file, not sequences; are the arguments swapped?');
  }
  if (stated !== 'pir') return stated ?? formatOfText(head, ended);
  // HMMER 2 means PIR's CODATA by this name, and most other programs mean NBRF.
  return /^\s*>/.test(head.toString('latin1', 0, LINE_START)) ? 'nbrf' : stated;
}

/** The format that the first line of text shows, if any; and whether there is such a line. */
export function glanceAt(head: Buffer): { isBlank: boolean; format?: Format } {
  const [first] = headLines(head.toString('latin1', 0, HEAD_BYTES), true);
  return first ? { isBlank: false, format: formatOfLine(first.line, true) } : { isBlank: true };
}
