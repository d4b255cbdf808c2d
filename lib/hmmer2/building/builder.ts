// Builds a Plan 7 model from each alignment of a file: weighs the rows, chooses the match columns, reads each row as
// a state path, and turns the paths' counts into probabilities (Durbin, Eddy, Krogh and Mitchison 1998, chapter 5).
import { type Alignment, alignmentChecksum, ungap } from '../../alignment/alignment.js';
import { checkAlignment } from '../../alignment/check.js';
import type { TracedSequence } from '../../alignment/layout.js';
import { HmmstreamError, locate } from '../../base/errors.js';
import { normalize } from '../../model/arithmetic.js';
import type { Model } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { Random } from '../../statistics/random.js';
import { scaledTo } from '../../statistics/sums.js';
import { annotate, modelName } from '../../training/annotation.js';
import { checkColumns, markedColumns } from '../../training/columns.js';
import { inAlignment } from '../../training/errors.js';
import { type Row, toRow } from '../../training/rows.js';
import type { Work } from '../../training/work.js';
import { isLocal, withMode } from '../model/modes.js';
import { createProfile, type Profile } from '../model/profile.js';
import { type Assumptions, chooseAssumptions } from './assumptions.js';
import { countPaths, type Counts, type TrainingSequence } from './counts.js';
import { entropy, entropyScale } from './entropy-scale.js';
import { estimateNodes, forcedComponents } from './estimate.js';
import { mapColumns } from './map-columns.js';
import { maximumEntropyWeights, type Round } from './maximum-entropy.js';
import { type BuildOptions, type BuildSettings, buildSettings } from './options.js';
import { trainingPath } from './row-paths.js';
import { columnsWithFewGaps, findFragments, wellOccupiedColumns } from './simple-columns.js';
import { type Weighting, weighRows } from './weighting.js';

/** A model, and how it came about. */
export interface Build extends Omit<Weighting, 'weights'> {
  model: Model;
  /** Each node's column, from 0. */
  columns: number[];
  /** Every row; one without residues has no path. */
  sequences: TracedSequence[];
  counts: Counts;
  /** The rounds of maximum entropy weighting. */
  rounds: Round[];
}

const VORONOI_SEED = 42;
/** The bits of information that entropy weighting leaves in a protein's match state. */
const ENTROPY_LOSS = { global: 1.3, local: 0.59 };

/** Training sequences are always scored as single local hits, so that scores do not depend on the saved mode. */
export function scoringProfile(model: Model): Profile {
  return createProfile(withMode(model, 'sw'));
}

function* chooseColumns(
  { markup }: Alignment, rows: Row[], weights: number[], given: Assumptions, settings: BuildSettings,
): Work<number[]> {
  switch (settings.architecture) {
    case 'map': return yield* mapColumns(rows, weights, given, settings.architecturePrior);
    case 'gaps': return columnsWithFewGaps(rows, settings.gapFraction);
    case 'occupancy': return wellOccupiedColumns(rows, weights, settings.residueFraction);
    case 'reference': return markedColumns(markup?.RF);
  }
}

function entropyTarget({ nullModel }: Assumptions, { entropyLoss, mode }: BuildSettings): number {
  if (entropyLoss === undefined && nullModel.alphabet === 'nucleic') {
    throw new HmmstreamError('usage', 'for nucleic acid, --effent needs --eloss');
  }
  return entropy(nullModel.frequencies) - (entropyLoss ?? ENTROPY_LOSS[isLocal(mode) ? 'local' : 'global']);
}

/** The first alignment fixes the alphabet, prior and null model for the rest. */
export class ModelBuilder {
  readonly settings: BuildSettings;
  readonly #random = new Random(VORONOI_SEED);
  #given?: Assumptions;
  #started = 0;

  constructor(options: BuildOptions = {}) {
    this.settings = buildSettings(options);
  }

  * build(alignment: Alignment): Work<Build> {
    try {
      checkAlignment(alignment);
      return yield* this.#build(alignment, modelName(alignment, ++this.#started, this.settings));
    } catch (error) {
      throw inAlignment(error, alignment, this.settings.file);
    }
  }

  /** The rows that have residues. */
  #usableRows(alignment: Alignment): Row[] {
    const all = alignment.rows.map(toRow);
    const rows = all.filter(({ length }) => length > 0);
    if (rows.length === 0) throw new HmmstreamError('format', 'the alignment holds only gaps');
    if (rows.length < all.length) {
      const first = all.find(({ length }) => length === 0)?.source.name;
      const others = all.length - rows.length > 1 ? `, as are ${all.length - rows.length - 1} more such rows` : '';
      const { file, onWarning } = this.settings;
      onWarning?.(locate(`this row has no residues and is left out of the model${others}`, { file, record: first }));
    }
    return rows;
  }

  * #build(alignment: Alignment, name: string): Work<Build> {
    const { settings } = this;
    const rows = this.#usableRows(alignment);
    const given = this.#given ??= chooseAssumptions(alignment, settings);
    const { prior, nullModel } = given;
    const { weights, ...weighting } = yield* weighRows(rows, prior.alphabet, settings, this.#random);
    const columns = yield* chooseColumns(alignment, rows, weights, given, settings);
    checkColumns(columns, 'try --fast with a higher --gapmax');

    const fragments = settings.architecture === 'occupancy' ? findFragments(rows, weights) : undefined;
    const training = rows.map(({ source }, index): TrainingSequence =>
      ({ ...ungap(source), path: trainingPath(source.text, columns, fragments?.[index] ?? true) }));
    const count = (rowWeights: number[]): Counts =>
      countPaths(training, rowWeights, ALPHABETS[prior.alphabet], columns.length);
    if (settings.effectiveCount === 'entropy') {
      const { match } = count(scaledTo(rows.length, weights));
      weighting.effectiveCount = rows.length * entropyScale(match, prior, entropyTarget(given, settings));
    }
    const total = weighting.effectiveCount ?? rows.length;

    const background = Float32Array.from(nullModel.frequencies);
    normalize(background);
    const forced = forcedComponents(alignment.markup, columns, prior);
    const constant = {
      name, alphabet: prior.alphabet, length: columns.length, background, nullLoop: Math.fround(nullModel.loop),
      commands: settings.command ? [settings.command] : [],
      ...annotate(alignment, alignment.rows.length, columns), checksum: alignmentChecksum(alignment),
    };
    const estimate = (observed: Counts): Model =>
      withMode({ ...constant, ...estimateNodes(observed, prior, forced) }, settings.mode, settings);

    const counts = count(scaledTo(total, weights));
    let rounds: Round[] = [];
    let model = estimate(counts);
    if (weighting.method === 'maximum-entropy') {
      const train = (tried: number[]): Profile => scoringProfile(estimate(count(tried)));
      const fitted = yield* maximumEntropyWeights(training, scoringProfile(model), train);
      model = estimate(count(scaledTo(total, fitted.weights)));
      rounds = fitted.rounds;
    }
    const traced = new Map(rows.map(({ source }, index) => [source, training[index]]));
    const sequences = alignment.rows.map((row) => traced.get(row) ?? ungap(row));
    return { ...weighting, model, columns, sequences, counts, rounds };
  }
}
