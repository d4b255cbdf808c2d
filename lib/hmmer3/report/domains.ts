// The middle of a query's report: for each hit, a table of its domains and their alignments.
// Each text is joined, not added up, since it waits for long and would stay a tree of its many pieces.
import { fixed, general } from '../../base/numbers.js';
import { alignRight, byteLength } from '../../base/text.js';
import type { AlignmentRows, Domain, Hit } from '../../results/records.js';
import { evalueCell, scoreCell, smallCell, whole } from './cells.js';
import { fitted, type TargetKind } from './hit-list.js';

export const ALIGNMENTS_TITLE = '  Alignments for each domain:\n';
export const NO_TARGETS = '\n   [No targets detected that satisfy reporting thresholds]\n';

const NO_DOMAINS = '   [No individual domains that satisfy reporting thresholds (although complete target did)]\n';
const HEADINGS = `\
   #    score  bias  c-Evalue  i-Evalue hmmfrom  hmm to    alifrom  ali to    envfrom  env to     acc
 ---   ------ ----- --------- --------- ------- -------    ------- -------    ------- -------    ----\n`;
const LEAST_BLOCK_COLUMNS = 40;

export function domainsTitle(target: TargetKind, withAlignments: boolean): string {
  return `Domain annotation for each ${target}${withAlignments ? ' (and alignments)' : ''}:\n`;
}

function range(from: number, to: number, length: number): string {
  return `${whole(from, 7)} ${whole(to, 7)} ${from === 1 ? '[' : '.'}${to === length ? ']' : '.'}`;
}

function domainRow({ model, sequence }: Hit, domain: Domain, number: number): string {
  const { sequenceFrom, sequenceTo, envelopeFrom = sequenceFrom, envelopeTo = sequenceTo, accuracy = 0 } = domain;
  return ` ${whole(number, 3)} ${domain.included ? '!' : '?'} ${scoreCell(domain.score)} ${smallCell(domain.null2)} ${
    evalueCell(domain.conditionalEvalue ?? domain.evalue)} ${evalueCell(domain.evalue)} ${
    range(domain.modelFrom, domain.modelTo, model.length)} ${range(sequenceFrom, sequenceTo, sequence.length)} ${
    range(envelopeFrom, envelopeTo, sequence.length)} ${fixed(accuracy, 2)}\n`;
}

export function domainTable(hit: Hit, name: string, description: string, textWidth: number): string {
  const rows = hit.domains.map((domain, place) => domainRow(hit, domain, place + 1));
  const title = `>> ${name}  ${fitted(description, textWidth - byteLength(name) - 5)}\n`;
  return [title, rows.length > 0 ? HEADINGS : NO_DOMAINS, ...rows, '\n'].join('');
}

function countOf(state: string, states: string): number {
  let count = 0;
  for (let at = states.indexOf(state); at >= 0; at = states.indexOf(state, at + 1)) count++;
  return count;
}

export interface RowNames {
  model: string;
  sequence: string;
}

/** `number` is the domain's place in its table. */
export function domainAlignment(
  domain: Domain, number: number, rows: AlignmentRows, names: RowNames, textWidth: number,
): string {
  const { states, score, conditionalEvalue = domain.evalue } = domain;
  const nameWidth = Math.max(byteLength(names.model), byteLength(names.sequence));
  const digits = String(Math.max(domain.modelTo, domain.sequenceTo)).length;
  const columns = Math.max(textWidth - nameWidth - 2 * digits - 5, LEAST_BLOCK_COLUMNS);
  const margin = ' '.repeat(nameWidth + digits + 4);
  const line = (name: string, from: number | '-', row: string, to: number | string): string =>
    `  ${alignRight(name, nameWidth)} ${String(from).padStart(digits)} ${row} ${String(to).padEnd(digits)}\n`;

  const lines = [`  == domain ${number}  score: ${fixed(score, 1)} bits;  conditional E-value: ${
    general(conditionalEvalue, 2)}\n`];
  for (let start = 0, node = domain.modelFrom, residue = domain.sequenceFrom; start < states.length; start += columns) {
    const end = Math.min(start + columns, states.length);
    const annotation = (row: string | undefined, tag: string): string =>
      (row === undefined ? '' : `${margin}${row.slice(start, end)} ${tag}\n`);
    const nextNode = node + end - start - countOf('I', states.slice(start, end));
    const nextResidue = residue + end - start - countOf('D', states.slice(start, end));
    const [from, to] = nextResidue > residue ? [residue, nextResidue - 1] : ['-' as const, '-'.padStart(digits)];
    lines.push(
      annotation(rows.structure, 'CS'),
      annotation(rows.reference, 'RF'),
      line(names.model, node, rows.model.slice(start, end), nextNode - 1),
      `${margin}${rows.match.slice(start, end)}\n`,
      line(names.sequence, from, rows.sequence.slice(start, end), to),
      annotation(rows.posteriors, 'PP'),
      '\n',
    );
    [node, residue] = [nextNode, nextResidue];
  }
  return lines.join('');
}
