// HMMER 3's cascade of filters for one model and one target (Eddy 2011). A target that they drop is no hit.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Filters } from '../../results/records.js';
import type { Span } from '../kernels/workspace.js';
import { biasLogOdds, withLengthScore } from './bias.js';
import { type LengthModel, lengthModel, LONGEST_HMMER_TARGET } from './length-model.js';
import type { LoadedModel } from './loaded-model.js';
import { forwardLogPValue, gumbelPValue, toBits } from './pvalues.js';

export class Cascade {
  readonly target: LengthModel;
  /** The null score lies between these. They differ while the bias filter's is known only roughly. */
  #lowNull: number;
  #highNull: number;

  constructor(
    private readonly loaded: LoadedModel, private readonly statistics: ScoreStatistics,
    private readonly filters: Filters, private readonly span: Span, private readonly residues: Uint8Array,
  ) {
    this.target = lengthModel(span.length);
    this.#lowNull = this.#highNull = this.target.nullScore;
  }

  /** How many of the MSV, bias and Viterbi filters the target passes. `diagonal` is as for `msvScore`. */
  integerSteps(diagonal: number): number {
    const { loaded, span, target, filters, statistics } = this;
    if (filters.msv >= 1 && filters.viterbi >= 1 && !filters.bias) return 3;
    const msv = loaded.msvScore(span, target, diagonal);
    const msvPValue = (nullScore: number): number => gumbelPValue(toBits(msv, nullScore), statistics.msv);
    if (!this.#passes(msvPValue, filters.msv)) return 0;
    if (filters.bias) this.#allowForBias();
    if (!this.#passes(msvPValue, filters.msv)) return 1;
    if (this.#passes(msvPValue, filters.viterbi)) return 3;
    const viterbi = loaded.viterbiScore(span, target);
    const viterbiPValue = (nullScore: number): number => gumbelPValue(toBits(viterbi, nullScore), statistics.viterbi);
    return this.#passes(viterbiPValue, filters.viterbi) ? 3 : 2;
  }

  passesForward(score: number): boolean {
    const pvalue = (nullScore: number): number =>
      Math.exp(forwardLogPValue(toBits(score, nullScore), this.statistics.forward));
    return this.#passes(pvalue, this.filters.forward);
  }

  /** HMMER 3's score differs from the rough one by a few roundings to single precision for each residue. */
  #allowForBias(): void {
    const { span: { length }, target } = this;
    const logOdds = this.loaded.roughBiasLogOdds(this.span, target);
    const error = length > LONGEST_HMMER_TARGET ? 0 : (length + 16) * (Math.abs(logOdds) + 8) * 2 ** -23;
    this.#lowNull = withLengthScore(logOdds - error, target);
    this.#highNull = withLengthScore(logOdds + error, target);
  }

  /** The exact null score is worked out only if it decides. */
  #passes(pvalueGiven: (nullScore: number) => number, limit: number): boolean {
    if (pvalueGiven(this.#highNull) <= limit) return true;
    if (this.#lowNull === this.#highNull || pvalueGiven(this.#lowNull) > limit) return false;
    const logOdds = biasLogOdds(this.loaded.model.bias, this.residues, this.target);
    this.#lowNull = this.#highNull = withLengthScore(logOdds, this.target);
    return pvalueGiven(this.#highNull) <= limit;
  }
}
