// Between two of our stages, records travel in blocks that worker threads can take as they are. This is the one
// adapter: it tells whether a stream is read by such a stage alone, and otherwise unpacks the stream's blocks.
import type { Readable, Writable } from 'node:stream';

/** Sequences before `score`, or comparisons and hits after it. */
export type BlockKind = 'targets' | 'results';

export abstract class Block<Record = unknown> {
  abstract readonly kind: BlockKind;
  /** The records that it stands for, made on this thread. */
  abstract unpack(): Iterable<Record>;
}

interface Link {
  taker: Writable;
  kind: BlockKind;
  isPiped: boolean;
}

const links = new WeakMap<object, Link>();
/** The stage to which a stream has given blocks, if it ever has. */
const takers = new WeakMap<object, Writable>();
const decisions = new WeakMap<object, boolean>();

/** Lets the streams that are piped to this one give it blocks. */
export function takeBlocks<Taker extends Writable>(taker: Taker, kind: BlockKind): Taker {
  return taker.on('pipe', (source: Readable) => {
    const link = { taker, kind, isPiped: true };
    links.set(source, link);
    taker.once('unpipe', () => link.isPiped = false);
  });
}

/**
 * A stream that has given plain records goes on with them, so that a stage never gets a block after a record. Blocks
 * of targets report their errors in order only if all go the same way, so for them the first answer stands.
 */
export function givesBlocks(source: Readable, kind: BlockKind): boolean {
  const decided = decisions.get(source);
  if (decided === false || (decided && kind === 'targets')) return decided;
  const link = links.get(source);
  const isUnwatched = source.listenerCount('data') === 1 && source.listenerCount('readable') === 0;
  const gives = link?.kind === kind && link.isPiped && isUnwatched;
  if (gives) takers.set(source, link.taker);
  decisions.set(source, gives);
  return gives;
}

/** What a stream should give for one of its outputs. */
export function outputsOf(source: Readable, output: unknown): Iterable<unknown> {
  return output instanceof Block && !givesBlocks(source, output.kind) ? output.unpack() : [output];
}

/** Blocks outlast the stream that made them. This calls `free` once the stages that were given them have closed. */
export function afterBlocks(source: Readable, free: () => unknown): unknown {
  const taker = source.readableEnded ? takers.get(source) : undefined;
  if (!taker) return free();
  const next = (): unknown => afterBlocks(taker as Writable & Readable, free);
  return taker.closed ? next() : void taker.once('close', next);
}
