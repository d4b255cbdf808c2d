// Alignments to HMMER 3 models, several at a time on worker threads.
import { type Alignment, columnCount } from '../../lib/alignment/alignment.js';
import { checkAlignment } from '../../lib/alignment/check.js';
import { HmmstreamError } from '../../lib/base/errors.js';
import { calibrationCells } from '../../lib/hmmer3/building/calibration.js';
import type { Build, NamedAlignment } from '../../lib/hmmer3/building/from-alignment.js';
import { chooseAlphabet } from '../../lib/hmmer3/building/guess-alphabet.js';
import {
  type BuildOptions, type BuildSettings, buildSettings, checkBuildOptions,
} from '../../lib/hmmer3/building/options.js';
import type { AlignmentSummary } from '../../lib/hmmer3/report/build-summary.js';
import { modelName } from '../../lib/training/annotation.js';
import { inAlignment } from '../../lib/training/errors.js';
import { createConcurrentStage } from '../core/concurrent-stage.js';
import type { Stage } from '../core/stage.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';

export interface Hmmer3BuildOptions extends BuildOptions, ThreadOptions {}

export interface AlignmentBuild extends Build {
  alignment: AlignmentSummary;
}

/** A cell of an alignment takes about as long as this many cells of a search. */
const CELL_COST = 100;
/** An alignment of more cells is too large to queue several of for each thread. */
const LARGE_CELLS = 2 ** 24;

const cellCount = ({ rows }: Alignment): number => rows?.length * rows?.[0]?.text?.length;

/** Leaves out the annotation that no model keeps, which would be copied to the thread for nothing. */
function essentials(alignment: Alignment, name: string): NamedAlignment {
  const { accession, description, cutoffs, markup } = alignment;
  const rows = alignment.rows.map((row) => ({ name: row.name, text: row.text, weight: row.weight }));
  return { name, accession, description, cutoffs, markup, rows };
}

/** The first alignment fixes the alphabet for the rest. With `keepsRows`, a build has the rows' paths. */
export function hmmer3Builds(options: Hmmer3BuildOptions, keepsRows = false): Stage<Alignment, AlignmentBuild> {
  checkBuildOptions(options);
  const threads = new Threads(options);
  let settings: BuildSettings | undefined;
  let number = 0;
  let isFirstUnnamed = false;

  async function build(alignment: Alignment): Promise<AlignmentBuild> {
    checkAlignment(alignment);
    const name = modelName(alignment, ++number, options);
    if (isFirstUnnamed) throw new HmmstreamError('format', 'alignment 1 needs a "#=GF ID" line, since others follow');
    isFirstUnnamed = !alignment.name;
    settings ??= buildSettings(options, chooseAlphabet(alignment, options.alphabet));
    const columns = columnCount(alignment);
    const cells = calibrationCells(columns) + CELL_COST * cellCount(alignment);
    const built = await threads.call('buildFromAlignment', cells, essentials(alignment, name), settings, keepsRows);
    return { ...built, alignment: { name, description: alignment.description, columns } };
  }

  return createConcurrentStage<Alignment, AlignmentBuild>({
    limit: threads.capacity,
    limitFor: (alignment) => (cellCount(alignment) > LARGE_CELLS ? Math.max(threads.count, 1) : undefined),
    * start(alignment) {
      yield build(alignment).then((built) => [built], (error: unknown) => {
        throw inAlignment(error, alignment, options.file);
      });
    },
    close: () => threads.close(),
  });
}
