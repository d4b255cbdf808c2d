// Builds a HMMER 3 model from an alignment: weighs the rows, chooses the match columns, and counts each row as a state
// path (Durbin, Eddy, Krogh and Mitchison 1998, chapter 5).
import { type Alignment, withoutGaps } from '../../alignment/alignment.js';
import type { TracedSequence } from '../../alignment/layout.js';
import { traceRow } from '../../alignment/row-path.js';
import { HmmstreamError } from '../../base/errors.js';
import type { Hmmer3Model } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { checkColumns, markedColumns } from '../../training/columns.js';
import { checkRow, checksumOf, decodeRow, encodeRow } from './coded-rows.js';
import { applyMask, markFragments, occupiedColumns } from './columns.js';
import { countPath, emptyNodes } from './counts.js';
import { buildFromCounts } from './from-counts.js';
import { buildFromSequence } from './from-sequence.js';
import type { BuildSettings } from './options.js';
import { clustersAt, weighRows } from './weighting.js';

export type NamedAlignment = Alignment & { name: string };

export interface Build {
  model: Hmmer3Model;
  /** If asked for: the rows as the model reads them, with their weights. A model of one sequence has none. */
  sequences?: TracedSequence[];
}

function buildFromRow({ rows: [{ name, text }] }: Alignment, settings: BuildSettings): Build {
  const residues = withoutGaps(text);
  if (!residues) throw new HmmstreamError('format', 'the alignment holds only gaps');
  const model = buildFromSequence({ name, residues }, settings);
  model.hmmer3.effectiveCount = 1;
  return { model };
}

/**
 * `rows` are the alignment's, coded; their fragments are marked in place. The weights are shown in an alignment that is
 * written if they were computed, or given.
 */
export function weighAndChooseColumns(
  { rows: sources, markup }: Alignment, rows: Uint8Array[], settings: BuildSettings,
): { weights: number[]; shownWeights?: number[]; columns: number[] } {
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  const marked = settings.architecture === 'reference' ? markedColumns(markup?.RF) : undefined;
  const isGiven = settings.weighting === 'given';
  const weights = isGiven ? sources.map(({ weight = 1 }) => weight) : weighRows(rows, settings, marked);
  markFragments(rows, alphabet, settings.fragmentFraction);
  const columns = marked ?? occupiedColumns(rows, weights, alphabet, settings.residueFraction);
  checkColumns(columns, 'try a lower --symfrac');
  const areComputed = rows.length > 1 && !isGiven && settings.weighting !== 'none';
  return { weights, shownWeights: areComputed || sources[0].weight !== undefined ? weights : undefined, columns };
}

/** The alignment must have passed `checkAlignment`. */
export function buildFromAlignment(alignment: NamedAlignment, settings: BuildSettings, keepsRows = false): Build {
  const { rows: sources, ...header } = alignment;
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  for (const source of sources) checkRow(source, alphabet);
  if (settings.singleSequence && sources.length === 1) return buildFromRow(alignment, settings);

  const rows = sources.map(({ text }) => encodeRow(text, alphabet));
  const checksum = checksumOf(rows);
  const { weights, shownWeights, columns } = weighAndChooseColumns(alignment, rows, settings);
  if (header.markup?.MM) applyMask(rows, alphabet, header.markup.MM);

  const counts = emptyNodes(alphabet.name, columns.length);
  const sequences: TracedSequence[] | undefined = keepsRows ? [] : undefined;
  rows.forEach((row, index) => {
    const sequence = traceRow({ name: sources[index].name, text: decodeRow(row, alphabet) }, columns);
    // The model has no move between a delete and an insert state, so the inserted residue fills the gap.
    if (sequence.path) sequence.path.states = sequence.path.states.replace(/DI|ID/g, 'M');
    countPath(counts, sequence, weights[index]);
    sequences?.push(shownWeights ? { ...sequence, weight: weights[index] } : sequence);
  });
  const clusters = settings.effectiveCount === 'clusters'
    ? clustersAt(settings.clusterIdentity, rows, alphabet).length
    : undefined;
  const model = buildFromCounts({ header, rowCount: rows.length, columns, counts, clusters, checksum }, settings);
  return { model, sequences };
}
