// HMMER 3's filters after SSV (Eddy 2011). A target that they drop is no hit.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Filters } from '../../results/records.js';
import type { Span } from '../kernels/workspace.js';
import { biasLogOdds, roughBiasError, withLengthScore } from './bias.js';
import { type LengthModel, lengthModel, LONGEST_HMMER_TARGET } from './length-model.js';
import type { LoadedModel } from './loaded-model.js';
import type { ModelTables } from './prepared-model.js';
import { forwardScore, gumbelScore, toBits } from './pvalues.js';

/** The bit scores at which one model's P-values reach the filters' limits. */
export interface FilterThresholds {
  msv: number;
  /** An MSV score this high needs no Viterbi filter. */
  msvAlone: number;
  viterbi: number;
  forward: number;
  bias: boolean;
}

export function filterThresholds(
  statistics: ScoreStatistics, { msv, viterbi, forward, bias }: Filters,
): FilterThresholds {
  return {
    msv: gumbelScore(msv, statistics.msv),
    msvAlone: gumbelScore(viterbi, statistics.msv),
    viterbi: gumbelScore(viterbi, statistics.viterbi),
    forward: forwardScore(forward, statistics.forward),
    bias,
  };
}

/** For one model and one target. Each filter is for a target that has passed those before it. */
export class FilterPipeline {
  readonly target: LengthModel;
  /** The null score lies between these. They differ while the bias filter's is known only roughly. */
  #lowNull: number;
  #highNull: number;
  #msvScore = 0;

  constructor(
    private readonly loaded: LoadedModel<ModelTables>, private readonly thresholds: FilterThresholds,
    private readonly span: Span,
  ) {
    this.target = lengthModel(span.length);
    this.#lowNull = this.#highNull = this.target.nullScore;
  }

  /** `ssvScore` is as for `LoadedModel.msvScore`. */
  passesMsv(ssvScore: number): boolean {
    const { loaded, span, target, thresholds: { msv, msvAlone } } = this;
    if (msv > -Infinity || msvAlone > -Infinity) this.#msvScore = loaded.msvScore(span, target, ssvScore);
    return this.#reaches(this.#msvScore, msv);
  }

  /** The same score, against a null model that allows for the target's composition, as the later filters' are too. */
  passesBias(): boolean {
    if (this.thresholds.bias) this.#allowForBias();
    return this.#reaches(this.#msvScore, this.thresholds.msv);
  }

  passesViterbi(): boolean {
    const { loaded, span, target, thresholds: { msvAlone, viterbi } } = this;
    if (this.#reaches(this.#msvScore, msvAlone)) return true;
    return loaded.viterbiMayReach(span, target, viterbi * Math.LN2 + this.#lowNull)
      && this.#reaches(loaded.viterbiScore(span, target), viterbi);
  }

  passesForward(score: number): boolean {
    return this.#reaches(score, this.thresholds.forward);
  }

  #allowForBias(): void {
    const { span: { length }, target } = this;
    const logOdds = this.loaded.roughBiasLogOdds(this.span, target);
    const error = length > LONGEST_HMMER_TARGET ? 0 : roughBiasError(logOdds, length);
    this.#lowNull = withLengthScore(logOdds - error, target);
    this.#highNull = withLengthScore(logOdds + error, target);
  }

  /** The exact null score is worked out only if it decides. */
  #reaches(score: number, threshold: number): boolean {
    if (toBits(score, this.#highNull) >= threshold) return true;
    if (this.#lowNull === this.#highNull || toBits(score, this.#lowNull) < threshold) return false;
    const { space, model } = this.loaded;
    const logOdds = biasLogOdds(model.bias, space.digitalResidues(this.span), this.target);
    this.#lowNull = this.#highNull = withLengthScore(logOdds, this.target);
    return toBits(score, this.#highNull) >= threshold;
  }
}
