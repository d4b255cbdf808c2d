// The middle of a query's report: for each hit, a table of its domains and their alignments.
// Each text is joined, not added up, since it waits for long and would stay a tree of its many pieces.
import { fixed, general } from '../../base/numbers.js';
import { alignRight, byteLength } from '../../base/text.js';
import type { DomainPath } from '../../model/path.js';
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

/** Its marks tell whether it reaches each end. */
export function range(from: number, to: number, length: number, width = 7): string {
  return `${whole(from, width)} ${whole(to, width)} ${from === 1 ? '[' : '.'}${to === length ? ']' : '.'}`;
}

function domainRow({ model, sequence }: Hit, domain: Domain, number: number): string {
  const { sequenceFrom, sequenceTo, envelopeFrom = sequenceFrom, envelopeTo = sequenceTo, accuracy = 0 } = domain;
  return ` ${whole(number, 3)} ${domain.included ? '!' : '?'} ${scoreCell(domain.score)} ${smallCell(domain.null2)} ${
    evalueCell(domain.conditionalEvalue ?? domain.evalue)} ${evalueCell(domain.evalue)} ${
    range(domain.modelFrom, domain.modelTo, model.length)} ${range(sequenceFrom, sequenceTo, sequence.length)} ${
    range(envelopeFrom, envelopeTo, sequence.length)} ${fixed(accuracy, 2)}\n`;
}

export function hitTitle(name: string, description: string, textWidth: number): string {
  return `>> ${name}  ${fitted(description, textWidth - byteLength(name) - 5)}\n`;
}

export function domainTable(hit: Hit, name: string, description: string, textWidth: number): string {
  const rows = hit.domains.map((domain, place) => domainRow(hit, domain, place + 1));
  return [hitTitle(name, description, textWidth), rows.length > 0 ? HEADINGS : NO_DOMAINS, ...rows, '\n'].join('');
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

/** A domain's rows, in blocks that fit the width. Its residues are numbered from `first` on, up or down by `step`. */
export function alignmentBlocks(
  domain: DomainPath, rows: AlignmentRows, names: RowNames, textWidth: number, first = domain.sequenceFrom, step = 1,
): string[] {
  const { states } = domain;
  const nameWidth = Math.max(byteLength(names.model), byteLength(names.sequence));
  const last = first + step * (domain.sequenceTo - domain.sequenceFrom);
  const digits = String(Math.max(domain.modelTo, first, last)).length;
  const columns = Math.max(textWidth - nameWidth - 2 * digits - 5, LEAST_BLOCK_COLUMNS);
  const margin = ' '.repeat(nameWidth + digits + 4);
  const line = (name: string, from: number | '-', row: string, to: number | string): string =>
    `  ${alignRight(name, nameWidth)} ${String(from).padStart(digits)} ${row} ${String(to).padEnd(digits)}\n`;

  const lines: string[] = [];
  for (let start = 0, node = domain.modelFrom, residue = first; start < states.length; start += columns) {
    const end = Math.min(start + columns, states.length);
    const annotation = (row: string | undefined, tag: string): string =>
      (row === undefined ? '' : `${margin}${row.slice(start, end)} ${tag}\n`);
    const nextNode = node + end - start - countOf('I', states.slice(start, end));
    const nextResidue = residue + step * (end - start - countOf('D', states.slice(start, end)));
    const [from, to] = nextResidue === residue ? ['-' as const, '-'.padStart(digits)] : [residue, nextResidue - step];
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
  return lines;
}

/** `number` is the domain's place in its table. */
export function domainAlignment(
  domain: Domain, number: number, rows: AlignmentRows, names: RowNames, textWidth: number,
): string {
  const { score, conditionalEvalue = domain.evalue } = domain;
  const title = `  == domain ${number}  score: ${fixed(score, 1)} bits;  conditional E-value: ${
    general(conditionalEvalue, 2)}\n`;
  return [title, ...alignmentBlocks(domain, rows, names, textWidth)].join('');
}
