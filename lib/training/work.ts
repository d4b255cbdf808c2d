// Long computations that can be interrupted.

/** A computation that yields now and then, so that whoever drives it can let other things happen, or give it up. */
export type Work<Result> = Generator<void, Result, void>;

/** Runs it to its end without a break. */
export function finish<Result>(work: Work<Result>): Result {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}
