// By how many nats the bias filter's null model beats the usual one, over a window. HMMER's value takes a logarithm for
// each residue, so it is worked out only where a rough one leaves the outcome in doubt.
import type { Span } from '../kernels/workspace.js';
import { biasLogOdds, roughBiasError, withLengthScore } from '../scoring/bias.js';
import { type LengthModel, LONGEST_HMMER_TARGET } from '../scoring/length-model.js';
import type { LoadedModel } from '../scoring/loaded-model.js';
import { windowModel } from './prepared-model.js';

const excess = (logOdds: number, target: LengthModel): number =>
  Math.fround(withLengthScore(logOdds, target) - target.nullScore);

export class WindowBias {
  /** It lies between these. */
  low = 0;
  high = 0;

  /** It may allocate the model's table. Unless the filter `isOn`, there is no bias. */
  constructor(private readonly loaded: LoadedModel, private readonly span: Span, isOn: boolean) {
    if (!isOn) return;
    if (span.length > LONGEST_HMMER_TARGET) {
      this.#makeExact();
      return;
    }
    const target = windowModel(span.length);
    const logOdds = loaded.roughBiasLogOdds(span, target);
    const error = roughBiasError(logOdds, span.length);
    this.low = excess(logOdds - error, target);
    this.high = excess(logOdds + error, target);
  }

  /** What a function that only rises, or only falls, gives for the bias. */
  settle<Outcome>(outcomeOf: (nats: number) => Outcome): Outcome {
    const outcome = outcomeOf(this.low);
    if (this.low === this.high || outcome === outcomeOf(this.high)) return outcome;
    this.#makeExact();
    return outcomeOf(this.low);
  }

  #makeExact(): void {
    const { loaded: { space, model }, span } = this;
    const target = windowModel(span.length);
    this.low = this.high = excess(biasLogOdds(model.bias, space.digitalResidues(span), target), target);
  }
}
