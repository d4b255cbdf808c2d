// Tells the format of a sequence or alignment file from its first lines.
import { ALIGNMENT_FORMATS, type AlignmentFormat } from '../alignment/alignment.js';
import { HmmstreamError } from '../base/errors.js';
import { modelEncoding, refuseForeignModel } from './models/signature.js';
import { refuseForeignFile, showsSignature } from './signatures.js';

const UNALIGNED_FORMATS = ['fasta', 'fastq', 'embl', 'genbank', 'pir', 'gcg', 'gcgdata', 'ig', 'strider'] as const;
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
  ['fastq', /^@/],
  ['gcg', /^!![AN]A_SEQUENCE/],
  ['msf', /^!![AN]A_MULTIPLE_ALIGNMENT/],
  ['phylip', /^\s*\d+\s+\d+(\s+[A-Za-z])*\s*$/],
];

const ANY_LINE_RULES: Rule[] = [
  ['fasta', /^\s*>/],
  ['stockholm', /^# STOCKHOLM 1\./],
  ['clustal', /^(CLUSTAL\b|(MUSCLE|PROBCONS) .*multiple sequence alignment)/],
  ['selex', /^#=(AU|ID|AC|DE|GA|TC|NC|SQ|SS|CS|RF)/],
  ['pir', /^(\/\/\/|ENTRY )/],
  ['msf', /MSF:/, /Check:/, /\.\./],
  ['gcg', / Check: /, /\.\./],
  ['genbank', /^(LOCUS |ORIGIN )/],
  ['embl', /^(ID|SQ) {3}/],
];

const isComment = (line: string): boolean => /^[#%]/.test(line);

function applyRules(rules: Rule[], line: string): Format | undefined {
  return rules.find(([, ...patterns]) => patterns.every((pattern) => pattern.test(line)))?.[0];
}

/** The formats that no single line gives away. */
function guessFromLayout(lines: string[]): Format {
  if (lines.length === 0) return 'fasta';
  if (lines[0].startsWith(';')) return lines.some((line) => line.startsWith('; DNA sequence')) ? 'strider' : 'ig';
  const rows = lines.filter((line) => !isComment(line));
  if (rows.length > 0 && rows.every((row) => /^\s*\S+\s+[^\sJOjo]+(\s|$)/.test(row))) return 'selex';
  const hint = /^[A-Za-z]{20,}$/.test(lines[0]) ? '; if these are residues, put a line such as ">name" above them' : '';
  throw new HmmstreamError('format', `this is not a known sequence or alignment format${hint}`);
}

/** The lines that are not blank, cut to what the rules need. An unfinished line counts once it is that long. */
function* headLines(head: Buffer, whole: boolean): Generator<string> {
  const text = head.toString('latin1', 0, HEAD_BYTES);
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const known = whole || line.length >= LINE_START || index + line.length < text.length;
    if (known && /\S/.test(line)) yield line.slice(0, LINE_START);
  }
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
  if (stated) return stated;

  const whole = ended || head.length >= HEAD_BYTES;
  const lines: string[] = [];
  for (const line of headLines(head, whole)) {
    if (line.includes('\0')) throw new HmmstreamError('format', 'this is binary data, not a text file');
    const isFirst = lines.every(isComment);
    const format = (isFirst ? applyRules(FIRST_LINE_RULES, line) : undefined) ?? applyRules(ANY_LINE_RULES, line);
    if (format) return format;
    if (lines.push(line) === HEAD_LINES) return guessFromLayout(lines);
  }
  return whole ? guessFromLayout(lines) : undefined;
}

/** The format that the first line of text shows, if any; and whether there is such a line. */
export function glanceAt(head: Buffer): { isBlank: boolean; format?: Format } {
  const [first] = headLines(head, true);
  if (!first) return { isBlank: true };
  return { isBlank: false, format: applyRules(FIRST_LINE_RULES, first) ?? applyRules(ANY_LINE_RULES, first) };
}
