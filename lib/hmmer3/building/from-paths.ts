// Builds a model of an alignment that is still a list of local paths through an earlier one, as jackhmmer's are. It is
// the model of the rows laid out, with the nodes as the match columns; but laid out, most of such an alignment is
// padding. All threads wait for this between two rounds, so it takes three short passes over the packed steps.
import type { AlignmentHeader } from '../../alignment/alignment.js';
import { ColumnLayout } from '../../alignment/layout.js';
import type { Hmmer3Model } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { scaledTo } from '../../statistics/sums.js';
import { markedColumns } from '../../training/columns.js';
import { checksumOf, encodeRow, residueFlags } from './coded-rows.js';
import { isFragment } from './columns.js';
import { buildFromAlignment } from './from-alignment.js';
import { buildFromCounts } from './from-counts.js';
import type { BuildSettings } from './options.js';
import { asTracedSequence, type PackedPath, SYMBOL_MASK } from './packed-paths.js';
import { PathCounter } from './path-counts.js';

export interface LocalPaths {
  header: AlignmentHeader & { name: string };
  /** The number of nodes. */
  length: number;
  /** It is called several times. */
  rows(): Iterable<PackedPath>;
}

const AMINO = HMMER3_ALPHABETS.amino;
const IS_RESIDUE = residueFlags(AMINO);

/** A fragment lacks all that is outside its residues, such as the `*` that ends a query. */
function trimmed({ modelFrom, steps }: PackedPath): PackedPath {
  const isResidue = (step: number): boolean => IS_RESIDUE[step & SYMBOL_MASK] === 1;
  const first = Math.max(steps.findIndex(isResidue), 0);
  return { modelFrom: modelFrom + first, steps: steps.subarray(first, steps.findLastIndex(isResidue) + 1) };
}

function* laidOut({ header: { name }, length, rows }: LocalPaths): Generator<{ name: string; text: string }> {
  const layout = new ColumnLayout(length, AMINO, { upperCase: true });
  for (const row of rows()) layout.fit(asTracedSequence(row, name));
  for (const row of rows()) yield { name, text: layout.row(asTracedSequence(row, name)).text };
}

function* codedRows(paths: LocalPaths): Generator<Uint8Array> {
  for (const { text } of laidOut(paths)) yield encodeRow(text, AMINO);
}

/** A checksum takes every row laid out, so it can be left out. */
export function buildFromPaths(paths: LocalPaths, settings: BuildSettings, withChecksum: boolean): Hmmer3Model {
  const { length } = paths;
  const { weighting, effectiveCount, fragmentFraction } = settings;
  const counter = new PathCounter(length);
  const residueCounts = Array.from(paths.rows(), (row) => counter.survey(row));
  const rowCount = residueCounts.length;
  const reference = Array.from(counter.widths, (width) => '.'.repeat(width)).join('x');
  const header = { ...paths.header, markup: { RF: reference } };
  // These compare rows with each other, inserts and all.
  if (weighting === 'gsc' || weighting === 'blosum' || effectiveCount === 'clusters') {
    return buildFromAlignment({ ...header, rows: [...laidOut(paths)] }, settings).model;
  }

  const weights = weighting === 'position'
    ? scaledTo(rowCount, Array.from(paths.rows(), (row) => counter.meanShare(row)))
    : residueCounts.map(() => 1);
  let index = 0;
  for (const row of paths.rows()) {
    const isWhole = !isFragment(residueCounts[index], reference.length, fragmentFraction);
    counter.count(isWhole ? row : trimmed(row), isWhole, weights[index++]);
  }
  const { counts } = counter;
  const checksum = withChecksum ? checksumOf(codedRows(paths)) : undefined;
  return buildFromCounts({ header, rowCount, columns: markedColumns(reference), counts, checksum }, settings);
}
