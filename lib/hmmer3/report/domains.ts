// The middle of a query's report: for each hit, a table of its domains and their alignments.
import { fixed, general } from '../../base/numbers.js';
import { alignRight, byteLength, countOf } from '../../base/text.js';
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
  let text = hitTitle(name, description, textWidth) + (hit.domains.length > 0 ? HEADINGS : NO_DOMAINS);
  for (let place = 0; place < hit.domains.length; place++) text += domainRow(hit, hit.domains[place], place + 1);
  return `${text}\n`;
}

export interface RowNames {
  model: string;
  sequence: string;
}

/** A domain's rows, in blocks that fit the width. Its residues are numbered from `first` on, up or down by `step`. */
export function alignmentBlocks(
  domain: DomainPath, rows: AlignmentRows, names: RowNames, textWidth: number, first = domain.sequenceFrom, step = 1,
): string {
  const { states } = domain;
  const nameWidth = Math.max(byteLength(names.model), byteLength(names.sequence));
  const last = first + step * (domain.sequenceTo - domain.sequenceFrom);
  const digits = String(Math.max(domain.modelTo, first, last)).length;
  const columns = Math.max(textWidth - nameWidth - 2 * digits - 5, LEAST_BLOCK_COLUMNS);
  const margin = ' '.repeat(nameWidth + digits + 4);
  const [model, sequence] = [alignRight(names.model, nameWidth), alignRight(names.sequence, nameWidth)];

  let text = '';
  for (let start = 0, node = domain.modelFrom, residue = first; start < states.length; start += columns) {
    const end = Math.min(start + columns, states.length);
    const shown = states.slice(start, end);
    const nextNode = node + shown.length - countOf('I', shown);
    const nextResidue = residue + step * (shown.length - countOf('D', shown));
    const from = nextResidue === residue ? '-'.padStart(digits) : whole(residue, digits);
    const to = nextResidue === residue ? from : String(nextResidue - step).padEnd(digits);
    if (rows.structure !== undefined) text += `${margin}${rows.structure.slice(start, end)} CS\n`;
    if (rows.reference !== undefined) text += `${margin}${rows.reference.slice(start, end)} RF\n`;
    const lastNode = String(nextNode - 1).padEnd(digits);
    text += `  ${model} ${whole(node, digits)} ${rows.model.slice(start, end)} ${lastNode}\n`;
    text += `${margin}${rows.match.slice(start, end)}\n`;
    text += `  ${sequence} ${from} ${rows.sequence.slice(start, end)} ${to}\n`;
    text += rows.posteriors === undefined ? '\n' : `${margin}${rows.posteriors.slice(start, end)} PP\n\n`;
    node = nextNode;
    residue = nextResidue;
  }
  return text;
}

/** `number` is the domain's place in its table. */
export function domainAlignment(
  domain: Domain, number: number, rows: AlignmentRows, names: RowNames, textWidth: number,
): string {
  const { score, conditionalEvalue = domain.evalue } = domain;
  const title = `  == domain ${number}  score: ${fixed(score, 1)} bits;  conditional E-value: ${
    general(conditionalEvalue, 2)}\n`;
  return title + alignmentBlocks(domain, rows, names, textWidth);
}
