// Runs a batcher as a stage that fills its batches when input is plentiful, and holds nothing back when it is not.
import type { Duplex } from 'node:stream';
import type { Batcher } from '../../lib/formats/sequences/batcher.js';
import { createStage } from '../core/stage.js';

/** The longest that a complete sequence waits for others to fill its batch. */
const LINGER_MILLISECONDS = 10;
/** The timer writes this to the stage, so that draining takes its turn among the inputs. */
const DRAIN = Symbol('drain');

export function batchSequences<In>(batcher: Batcher<In, object>, onEnd?: () => void): Duplex {
  let timer: NodeJS.Timeout | undefined;
  const stopTimer = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const stage: Duplex = createStage<In | typeof DRAIN, object>({
    queue: 0,
    passesBlocks: true,
    * transform(input) {
      for (const batch of input === DRAIN ? batcher.drain() : batcher.add(input)) {
        stopTimer();
        yield batch;
      }
      if (input === DRAIN) stopTimer();
      else timer ??= setTimeout(() => stage.writable && stage.write(DRAIN), LINGER_MILLISECONDS);
    },
    * flush() {
      yield* batcher.end();
      onEnd?.();
    },
    close: stopTimer,
  });
  return stage;
}
