// A concurrent stage over batches that also takes plain sequence records, and gathers those into batches.
import { HmmstreamError } from '../../lib/base/errors.js';
import {
  BATCH_RESIDUES, BATCH_SEQUENCES, packBatch, type Sequence, type SequenceBatch,
} from '../../lib/sequences/batch.js';
import type { Dialect } from '../../lib/sequences/dialect.js';
import { TargetBlock } from '../sequences/target-block.js';
import { type ConcurrentSteps, createConcurrentStage, type Step } from './concurrent-stage.js';
import type { Stage } from './stage.js';

export type SequenceInput = SequenceBatch | Sequence;

/** What the stage writes to itself when the event loop turns, so that no record waits for a batch to fill. */
const TURN = Symbol('turn');

const isPacked = (input: unknown): input is SequenceBatch => (input as SequenceBatch).type === 'sequences';

/** Whether it is a batch or a plain sequence, and not bytes or text. */
export const isSequenceInput = (input: unknown): input is SequenceInput =>
  typeof input === 'object' && input !== null && 'residues' in input;

function isBatch(input: SequenceInput): input is SequenceBatch {
  if (isPacked(input)) return true;
  if (typeof (input as Sequence).name === 'string' && typeof input.residues === 'string') return false;
  throw new HmmstreamError('usage', 'this stage takes the batches of readSequences(), or { name, residues } records');
}

export function asBatch(input: SequenceInput, dialect?: Dialect): SequenceBatch {
  return isBatch(input) ? input : packBatch([input], dialect);
}

export interface BatchSteps<Out> extends Omit<ConcurrentSteps<SequenceBatch, Out>, 'limitFor' | 'takesBlocks'> {
  /** Another limit for an input that holds this many bytes of memory. */
  limitFor?(bytes: number): number;
  /** The jobs for a block of targets. Only a stage that has this is given blocks. */
  startBlock?(block: TargetBlock): Iterable<Step<Out>>;
}

export function createBatchStage<Out>(steps: BatchSteps<Out>, dialect?: Dialect): Stage<SequenceInput, Out> {
  const waiting: Sequence[] = [];
  let residues = 0;

  function* startWaiting(): Generator<Step<Out>> {
    residues = 0;
    if (waiting.length > 0) yield* steps.start(packBatch(waiting.splice(0), dialect));
  }

  const stage: Stage<SequenceInput | TargetBlock | typeof TURN, Out> = createConcurrentStage({
    ...steps,
    takesBlocks: steps.startBlock && 'targets',
    limitFor(input) {
      if (input instanceof TargetBlock) return steps.limitFor?.(input.bytesHeld);
      return isPacked(input) ? steps.limitFor?.(input.residues.length) : undefined;
    },
    * start(input) {
      if (input === TURN) {
        yield* startWaiting();
      } else if (input instanceof TargetBlock) {
        yield* startWaiting();
        yield* steps.startBlock?.(input) ?? [];
      } else if (isBatch(input)) {
        yield* startWaiting();
        yield* steps.start(input);
      } else {
        if (waiting.push(input) === 1) setImmediate(() => stage.writable && stage.write(TURN));
        residues += input.residues.length;
        if (residues >= BATCH_RESIDUES || waiting.length >= BATCH_SEQUENCES) yield* startWaiting();
      }
    },
    * startLast() {
      yield* startWaiting();
      yield* steps.startLast?.() ?? [];
    },
  });
  return stage;
}
