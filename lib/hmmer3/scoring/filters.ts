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

/** For one model and one of the batch's targets. Each filter is for a target that has passed those before it. */
export class FilterPipeline {
  readonly span: Span;
  readonly target: LengthModel;
  /** The null score lies between these. They differ while the bias filter's is known only roughly. */
  #lowNull: number;
  #highNull: number;
  #msvScore = 0;

  constructor(
    private readonly loaded: LoadedModel<ModelTables>, private readonly thresholds: FilterThresholds,
    readonly position: number,
  ) {
    this.span = loaded.space.spanAt(position);
    this.target = lengthModel(this.span.length);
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

  /** Those of one model's targets that pass. Most fail by the bound alone. */
  static passingViterbi(loaded: LoadedModel<ModelTables>, all: readonly FilterPipeline[]): FilterPipeline[] {
    const tested = all.filter((each) => !each.#reaches(each.#msvScore, each.thresholds.msvAlone));
    const mayPass = loaded.whichMayReach(tested.map((each) =>
      ({ span: each.span, target: each.target, nats: each.thresholds.viterbi * Math.LN2 + each.#lowNull })));
    let next = 0;
    return all.filter((each) => each !== tested[next]
      || (mayPass[next++] && each.#reaches(loaded.viterbiScore(each.span, each.target), each.thresholds.viterbi)));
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
