// A stage that makes one record of each, asynchronously and one at a time.
import { createConcurrentStage } from './concurrent-stage.js';
import type { Output, Stage } from './stage.js';

/** `signal` aborts when the stage is destroyed. */
export function mapInTurn<In, Out>(convert: (input: In, signal: AbortSignal) => Promise<Out>): Stage<In, Out> {
  const closing = new AbortController();
  return createConcurrentStage<In, Out>({
    limit: 1,
    * start(input) {
      yield convert(input, closing.signal).then((output) => [output] as Output<Out>);
    },
    close: () => closing.abort(),
  });
}
