// nhmmer's and nhmmscan's tables of hits: their own (tblout), and Dfam's (dfamtblout).
import { alignLeft, byteLength } from '../../base/text.js';
import type { CandidateCounts, Hit } from '../../results/records.js';
import { evalueCell, scoreCell, significance, smallCell, whole } from '../report/cells.js';
import type { TargetKind } from '../report/hit-list.js';
import type { Labels } from '../report/labels.js';
import { namedLayout } from '../report/tables.js';
import { placesOf } from './places.js';

/** A table laid out for one query. */
export interface HitLayout {
  head(): string;
  row(hit: Hit, target: Labels): string;
}

const [LEAST_DIGITS, LEAST_NAME] = [7, 20];

/** The five columns of places, whose width is that of the longest place in an alignment. */
function placeColumns({ longestPlace = 0 }: CandidateCounts): {
  cells(texts: (string | number)[]): string; of(hit: Hit, target: Labels): string; dashes: string;
} {
  const cells = (texts: (string | number)[]): string =>
    texts.map((text) => String(text).padStart(Math.max(longestPlace, LEAST_DIGITS))).join(' ');
  return {
    cells,
    of: (hit, { length }) => cells([...placesOf(hit).alignment, ...placesOf(hit).envelope, length]),
    dashes: cells(Array<string>(5).fill('-'.repeat(LEAST_DIGITS))),
  };
}

const nodeCells = ({ domains: [{ modelFrom, modelTo }] }: Hit): string => `${whole(modelFrom, 7)} ${whole(modelTo, 7)}`;
const strandCell = (hit: Hit): string => `   ${placesOf(hit).strand}  `;

export function hitLayout(kind: TargetKind, query: Labels, targets: CandidateCounts): HitLayout {
  const places = placeColumns(targets);
  const titles = places.cells(['alifrom', 'ali to', 'envfrom', 'env to', kind === 'model' ? 'modlen' : 'sq len']);
  const { head, line } = namedLayout(query, targets, [
    `hmmfrom hmm to ${titles} strand   E-value  score  bias  description of target`,
    `------- ------- ${places.dashes} ------ --------- ------ ----- ---------------------`,
  ], false);
  return {
    head,
    row: (hit, target) =>
      line({ target, figures: `${nodeCells(hit)} ${places.of(hit, target)} ${strandCell(hit)} ${significance(hit)} ` }),
  };
}

/** The accession is the model's, whether that is the query or the target. */
export function dfamLayout(kind: TargetKind, query: Labels, targets: CandidateCounts): HitLayout {
  const places = placeColumns(targets);
  const { longestName, longestAccession = 0 } = targets;
  const [targetWidth, accessionWidth, queryWidth] = [longestName, longestAccession, byteLength(query.name)]
    .map((width) => Math.max(width, LEAST_NAME));
  const names = (first: string, accession: string, queryName: string): string =>
    `${alignLeft(first, targetWidth + 1)} ${alignLeft(accession, accessionWidth)} ${alignLeft(queryName, queryWidth)}`;
  const dashes = '-'.repeat(LEAST_NAME - 1);
  const titles = places.cells(['ali-st', 'ali-en', 'env-st', 'env-en', kind === 'model' ? 'modlen' : 'sq-len']);
  return {
    head: () => `# hit scores\n# ----------\n#\n${names('# target name', 'acc', 'query name')}`
      + `   bits   e-value  bias  hmm-st  hmm-en strand ${titles}   description of target\n`
      + names(`# ${dashes}`, dashes, dashes)
      + ` ------ --------- ----- ------- ------- ------ ${places.dashes}   ---------------------\n`,
    row: (hit, target) => `${names(target.name, (kind === 'model' ? target : query).accession || '-', query.name)} ${
      scoreCell(hit.score)} ${evalueCell(hit.evalue)} ${smallCell(hit.null2)} ${nodeCells(hit)} ${strandCell(hit)} ${
      places.of(hit, target)}   ${target.description || '-'}\n`,
  };
}
