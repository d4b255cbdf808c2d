// A model's kernels, run on segments of the batch that a workspace holds. Scores are in nats.
import { HIGHEST_EXACT_SSV } from '../kernels/ssv-strips.js';
import { FloatTables } from '../kernels/forward-table.js';
import { PosteriorMatrix } from '../kernels/posterior-matrix.js';
import { loadMsvFilter } from '../kernels/msv-filter.js';
import { type AlignedPath, alignOptimally, type Posteriors } from '../kernels/optimal-accuracy.js';
import { samplePaths, type Segments } from '../kernels/sampler.js';
import { type BoundQuery, loadViterbiBound } from '../kernels/viterbi-bound.js';
import { loadViterbiFilter } from '../kernels/viterbi-filter.js';
import type { Span, Workspace } from '../kernels/workspace.js';
import { MSV_HALF, MSV_ZERO, msvEntryCost } from './integer-scores.js';
import { type LengthModel, msvNats, viterbiNats } from './length-model.js';
import type { ModelTables, PreparedModel } from './prepared-model.js';

/** A larger matrix is made in blocks of about this size. */
export const BLOCK_BYTES = 16 * 2 ** 20;
/** While the costs of entry and the bias sum to less, HMMER 3 takes an empty match for the worst. */
const FLOORED_BELOW = 124;

/**
 * The filters and `loadFloats` copy their tables into the workspace when first used, where they must stay for as long
 * as this is used. The other methods allocate as well, and are for use within `scoped`.
 */
export class LoadedModel<Model extends ModelTables = PreparedModel> {
  readonly #entryCost: number;
  #msv?: ReturnType<typeof loadMsvFilter>;
  #biasOdds?: number;
  #bound?: ReturnType<typeof loadViterbiBound>;
  #viterbi?: ReturnType<typeof loadViterbiFilter>;
  #floats?: FloatTables;

  constructor(readonly space: Workspace, readonly model: Model, private readonly blockBytes = BLOCK_BYTES) {
    this.#entryCost = msvEntryCost(model.length);
  }

  /**
   * `diagonal` is the best ungapped match, if that is known. While it is too low to pay for entering the model again,
   * a second match cannot add to it, and so it settles the score.
   */
  msvScore(span: Span, target: LengthModel, diagonal = Infinity): number {
    const toEnter = target.msvLeaveCost + this.#entryCost;
    const empty = MSV_ZERO - MSV_HALF - toEnter;
    if (diagonal > 0 && diagonal < HIGHEST_EXACT_SSV && diagonal <= toEnter + MSV_HALF) {
      return msvNats(empty + diagonal, target);
    }
    const table = this.model.msv(this.space.vectorBytes);
    const joined = (this.#msv ??= loadMsvFilter(this.space, table))(span, target.msvLeaveCost);
    return msvNats(toEnter + table.bias < FLOORED_BELOW ? Math.max(joined, empty) : joined, target);
  }

  /** As `biasLogOdds`, without its roundings. */
  roughBiasLogOdds({ start, length }: Span, { nullLoop }: LengthModel): number {
    const { odds, loop, leave } = this.model.bias;
    const table = this.#biasOdds ??= this.space.place(odds);
    return this.space.kernels.biasLogOdds(table, start, start + length, nullLoop, 1 - nullLoop, loop, leave);
  }

  /** False only if `viterbiScore` is under `nats`. It is the quicker of the two. */
  viterbiMayReach(span: Span, target: LengthModel, nats: number): boolean {
    return this.whichMayReach([{ span, target, nats }])[0];
  }

  /** The same for several targets, which is quicker for each. */
  whichMayReach(queries: readonly BoundQuery[]): boolean[] {
    if (queries.length === 0) return [];
    return (this.#bound ??= loadViterbiBound(this.space, this.model.viterbiBound(this.space.vectorBytes)))(queries);
  }

  viterbiScore(span: Span, target: LengthModel): number {
    const filter = this.#viterbi ??= loadViterbiFilter(this.space, this.model.viterbi(this.space.vectorBytes));
    return viterbiNats(filter(span, target.viterbiLeave), target);
  }

  /** Must come before the methods below. */
  loadFloats(): void {
    this.#floats ??= new FloatTables(this.space, this.model.borrowProfile());
  }

  get tables(): FloatTables {
    return this.#floats as FloatTables;
  }

  /** Any number of domains, with only the flanks' posteriors; or exactly one, with all. */
  matrix(span: Span, target: LengthModel, mode: 'multihit' | 'unihit'): PosteriorMatrix {
    const { forward: { address: table }, vectors } = this.tables;
    const keepsCells = mode === 'unihit';
    const flanks = keepsCells ? target.unihit : target.multihit;
    const options = { table, vectors, target, flanks, keepsCells, blockBytes: this.blockBytes };
    return new PosteriorMatrix(this.space, span, options);
  }

  align(matrix: Posteriors, spells = true): AlignedPath {
    return alignOptimally(this.space, matrix, this.tables, spells);
  }

  sample(span: Span, target: LengthModel, seed: number, scores: number): Segments {
    const { space, tables, blockBytes } = this;
    return samplePaths(space, span, { tables, flanks: target.multihit, seed, blockBytes, scores });
  }
}
