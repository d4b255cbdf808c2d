// The models of an iterative search: of a query alone, and of the alignment that a round has found.
import { calibrationCells } from '../../../lib/hmmer3/building/calibration.js';
import { checksumOf, encodeRow } from '../../../lib/hmmer3/building/coded-rows.js';
import { canCountPaths, countPaths } from '../../../lib/hmmer3/building/from-paths.js';
import type { BuildSettings } from '../../../lib/hmmer3/building/options.js';
import type { Model } from '../../../lib/model/model.js';
import { fromHmmer3 } from '../../../lib/model/plan7-view.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import { HMMER3_ALPHABETS } from '../../../lib/sequences/hmmer3-alphabets.js';
import { markedColumns } from '../../../lib/training/columns.js';
import type { PathAlignment } from '../../alignments/path-alignment.js';
import type { Threads } from '../../threads/threads.js';
import type { RoundResults } from './round.js';

function* codedRows(alignment: PathAlignment): Generator<Uint8Array> {
  for (const { text } of alignment.rows()) yield encodeRow(text, HMMER3_ALPHABETS.amino);
}

export class RoundModels {
  readonly #threads: Threads;
  readonly #settings: BuildSettings;
  readonly #withChecksums: boolean;

  /** A checksum takes every row laid out, so it is left out unless models are to be saved. */
  constructor(threads: Threads, settings: BuildSettings, withChecksums = false) {
    this.#threads = threads;
    this.#settings = { ...settings, architecture: 'reference', imposed: {} };
    this.#withChecksums = withChecksums;
  }

  async ofQuery(query: Sequence): Promise<Model> {
    const cells = calibrationCells(query.residues.length);
    return fromHmmer3(await this.#threads.call('buildFromSequence', cells, query, this.#settings));
  }

  /** It has read all that it needs of the results by the time it returns. */
  async ofResults({ alignment, header: names }: RoundResults): Promise<Model> {
    const settings = this.#settings;
    const header = { ...names, markup: { RF: alignment.reference } };
    const columns = markedColumns(alignment.reference);
    const cells = calibrationCells(columns.length);
    if (!canCountPaths(settings)) {
      const rows = Array.from(alignment.rows(), ({ name, text }) => ({ name, text }));
      return fromHmmer3((await this.#threads.call('buildFromAlignment', cells, { ...header, rows }, settings)).model);
    }
    const counts = countPaths(alignment, columns.length, settings);
    const checksum = this.#withChecksums ? checksumOf(codedRows(alignment)) : undefined;
    const observed = { header, rowCount: alignment.rowCount, columns, counts, checksum };
    return fromHmmer3(await this.#threads.call('buildFromCounts', cells, observed, settings));
  }
}
