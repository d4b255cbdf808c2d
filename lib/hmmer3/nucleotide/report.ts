// Where nhmmer's and nhmmscan's reports differ from hmmsearch's: a hit is a place, and filters count residues.
import { fixed, general } from '../../base/numbers.js';
import { alignLeft } from '../../base/text.js';
import { noFilterCounts } from '../../results/filter-counts.js';
import type { AlignmentRows, Filters, Hit, SearchStart, Summary } from '../../results/records.js';
import type { Times } from '../report/banner.js';
import { evalueCell, scoreCell, significance, smallCell, whole } from '../report/cells.js';
import { alignmentBlocks, hitTitle, range, type RowNames } from '../report/domains.js';
import { fitted, type HitList, type TargetKind } from '../report/hit-list.js';
import { line, sizeLines, speedLines, TITLE } from '../report/statistics.js';
import { dnaLabels, placesOf } from './places.js';

const HEADINGS = {
  sequence: { scored: 'hits', column: 'Sequence', length: 'sq len' },
  model: { scored: 'hit', column: 'Model', length: 'mod len' },
};
const RANGE_DIGITS = 9;

function hitList(target: TargetKind, longestName: number, textWidth: number, longestPlace = 0): HitList {
  const { scored, column } = HEADINGS[target];
  const [nameWidth, placeWidth] = [Math.max(longestName, 8), Math.max(longestPlace, 6)];
  const cells = (name: string, ends: (string | number)[]): string =>
    [alignLeft(name, nameWidth), ...ends.map((end) => String(end).padStart(placeWidth))].join(' ');
  return {
    head: `Scores for complete ${scored}:
    E-value  score  bias  ${cells(column, ['start', 'end'])}  Description
    ------- ------ -----  ${cells('--------', ['-----', '-----'])}  -----------\n`,
    line: (hit, name, description) => `  ${significance(hit)}  ${cells(name, placesOf(hit).alignment)} ${
      fitted(description, textWidth - nameWidth - 2 * placeWidth - 32)}\n`,
  };
}

const domainsTitle = (_target: TargetKind, withAlignments: boolean): string =>
  `Annotation for each hit ${withAlignments ? ' (and alignments)' : ''}:\n`;

/** As in HMMER, nhmmscan marks the ends of the sequence by the model's length. */
function domainTable(hit: Hit, name: string, description: string, textWidth: number, kind: TargetKind): string {
  const { domains: [{ modelFrom, modelTo, accuracy = 0 }], model, included } = hit;
  const places = placesOf(hit);
  const { length } = hit[kind];
  return `${hitTitle(name, description, textWidth)}\
    score  bias    Evalue   hmmfrom    hmm to     alifrom    ali to      envfrom    env to    ${
  HEADINGS[kind].length.padStart(RANGE_DIGITS)}      acc
   ------ ----- ---------   -------   -------    --------- ---------    --------- ---------    ---------    ----
 ${included ? '!' : '?'} ${scoreCell(hit.score)} ${smallCell(hit.null2)} ${evalueCell(hit.evalue)} ${
    range(modelFrom, modelTo, model.length, RANGE_DIGITS)} ${range(...places.alignment, length, RANGE_DIGITS)} ${
    range(...places.envelope, length, RANGE_DIGITS)} ${whole(length, RANGE_DIGITS)}    ${fixed(accuracy, 2)}\n\n`;
}

function alignment(hit: Hit, place: number, rows: AlignmentRows, names: RowNames, textWidth: number): string {
  const { strand, alignment: [first] } = placesOf(hit);
  const blocks = alignmentBlocks(hit.domains[place], rows, names, textWidth, first, strand === '+' ? 1 : -1);
  return `  score: ${fixed(hit.score, 1)} bits\n${blocks}`;
}

/** Without `times` the lines about speed are left out. */
function statisticsWriter(search: SearchStart, allNodes: number): (summary: Summary, times?: Times) => string {
  const { groupBy, longTargetOptions: { strand } = {} } = search;
  const thresholds = search.filters as Filters;
  // nhmmscan counts both strands even when it searches only the minus strand.
  const strands = strand === undefined || (strand === '-' && groupBy === 'sequence') ? 2 : 1;

  return (summary, times) => {
    const { model, sequence, searched, hits, filters = noFilterCounts() } = summary;
    const [nodes, residues] = [model?.length ?? allNodes, strands * (sequence?.length ?? summary.residues ?? 0)];
    const compared = residues * (model ? 1 : searched);
    const share = (count = 0): string => `(${compared === 0 ? '-nan' : general(count / compared, 3)})`;
    const passed = (name: string, count: number, threshold: number): string =>
      line(`Residues passing ${name} filter:`, count, `${share(count)}; expected (${general(threshold, 3)})`);
    return TITLE + sizeLines(summary, nodes, residues)
      + passed('SSV', filters.msv, thresholds.msv) + passed('bias', filters.bias, thresholds.msv)
      + passed('Vit', filters.viterbi, thresholds.viterbi) + passed('Fwd', filters.forward, thresholds.forward)
      + line('Total number of hits:', hits.belowEvalueLimit, share(hits.reportedResidues))
      + (times ? speedLines(times, nodes * residues) : '');
  };
}

export const LONG_TARGET_PARTS = {
  hitList, domainsTitle, domainTable, statisticsWriter, sequenceLabels: dnaLabels, alignmentsTitle: '  Alignment:\n',
  alignment,
};
