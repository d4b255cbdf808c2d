// The base of every stage: a Transform written as generators, which run only as fast as the consumer reads.
import { type Duplex, Transform, type TransformCallback } from 'node:stream';
import { Block, type BlockKind, givesBlocks, takeBlocks } from './blocks.js';

interface TypedDuplex<In, Out> extends Duplex {
  /** Never set: it carries the record types, so that stages in the wrong order do not compile. */
  readonly recordTypes?: (input: In) => Out;
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<Out>;
  pipe<Next extends NodeJS.WritableStream>(
    destination: Next & Pick<Stage<Out, unknown>, 'recordTypes'>, options?: { end?: boolean },
  ): Next;
}

// Node's types let `pipeline` join only streams that can be iterated as bytes, hence the second half.
/** A stream that takes `In` records and gives `Out` records. Text and bytes are `Uint8Array`. */
export type Stage<In, Out> = TypedDuplex<In, Out> & Pick<Duplex, typeof Symbol.asyncIterator>;

/** What a step gives. Strings leave a stage with byte output as UTF-8, and blocks are unpacked where they must be. */
export type Output<Out> = Iterable<(Out extends Uint8Array ? Out | string : Out) | Block<Out>>;

export interface Steps<In, Out> {
  /** Both sides carry objects unless marked as bytes. */
  bytesIn?: boolean;
  bytesOut?: boolean;
  /** How many objects may wait on each side. The default suits small records; give 1 or 2 for large ones. */
  queue?: number;
  /** The blocks that `transform` takes, besides plain records. */
  takesBlocks?: BlockKind;
  /** Its blocks leave as they are, for a stream around it to unpack. */
  passesBlocks?: boolean;
  transform(input: In): Output<Out> | undefined;
  flush?(): Output<Out> | undefined;
  /** Frees workers and files. Called once, however the stage ends. */
  close?(): unknown;
}

/** How long a computation runs before signals, timers and other streams get their turn. */
export const SLICE_SECONDS = 0.02;

/** Once one block is unpacked, all later ones are. */
function* unpacked(first: Block, rest: Iterator<unknown>): Generator<unknown> {
  yield* first.unpack();
  for (let next = rest.next(); !next.done; next = rest.next()) {
    if (next.value instanceof Block) yield* next.value.unpack();
    else yield next.value;
  }
}

export class GeneratorStage<In, Out> extends Transform {
  readonly #steps: Steps<In, Out>;
  #resume?: () => void;

  constructor(steps: Steps<In, Out>) {
    super({
      writableObjectMode: !steps.bytesIn,
      readableObjectMode: !steps.bytesOut,
      writableHighWaterMark: steps.bytesIn ? undefined : steps.queue,
      readableHighWaterMark: steps.bytesOut ? undefined : steps.queue,
    });
    this.#steps = steps;
    if (steps.takesBlocks) takeBlocks(this, steps.takesBlocks);
  }

  override _transform(input: In, _encoding: BufferEncoding, done: TransformCallback): void {
    this.pushAll(() => this.#steps.transform(input), done);
  }

  override _flush(done: TransformCallback): void {
    this.pushAll(() => this.#steps.flush?.(), done);
  }

  override _read(size: number): void {
    const resume = this.#resume;
    this.#resume = undefined;
    resume?.();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#resume = undefined;
    Promise.resolve()
      .then(() => this.#steps.close?.())
      .then(() => done(error), (closing: Error) => done(error ?? closing));
  }

  /** Pushes what `produce` gives, pausing whenever the consumer is full. One call runs at a time. */
  protected pushAll(produce: () => Output<Out> | undefined, done: (error?: Error) => void): void {
    let outputs: Iterator<unknown> | undefined;
    let sliceStart = process.uptime();
    const nextSlice = (): void => {
      sliceStart = process.uptime();
      if (!this.destroyed) advance();
    };
    const advance = (): void => {
      try {
        outputs ??= produce()?.[Symbol.iterator]();
        for (let next = outputs?.next(); next && !next.done; next = outputs?.next()) {
          if (next.value instanceof Block && !this.#steps.passesBlocks && !givesBlocks(this, next.value.kind)) {
            outputs = unpacked(next.value, outputs as Iterator<unknown>);
            continue;
          }
          const wantsMore = next.value === '' || this.push(next.value);
          if (this.destroyed) return;
          const isDue = process.uptime() - sliceStart > SLICE_SECONDS;
          if (wantsMore && !isDue) continue;
          if (wantsMore) setImmediate(nextSlice);
          else this.#resume = isDue ? () => setImmediate(nextSlice) : advance;
          return;
        }
      } catch (error) {
        done(error as Error);
        return;
      }
      done();
    };
    advance();
  }
}

export function createStage<In, Out>(steps: Steps<In, Out>): Stage<In, Out> {
  return new GeneratorStage(steps);
}
