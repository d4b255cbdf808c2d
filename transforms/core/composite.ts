// Several stages joined into one duplex.
import { type Duplex, Readable } from 'node:stream';
import pumpify from 'pumpify';
import type { Stage } from './stage.js';

// pumpify builds on an old copy of Node's streams. That lacks the iterator helpers and the mode flags that
// web streams ask for, and its iterator takes a stream that was destroyed early for one that ended.
const BORROWED_METHODS = [
  Symbol.asyncIterator, 'iterator', 'compose', 'drop', 'every', 'filter', 'find', 'flatMap', 'forEach', 'map',
  'reduce', 'some', 'take', 'toArray',
] as const;

// The inner stages do the queueing. In object mode, bytes pass as well as records.
const Composite = pumpify.ctor({ autoDestroy: false, destroy: false, objectMode: true, highWaterMark: 1 });
Object.assign(Composite.prototype, Object.fromEntries(BORROWED_METHODS.map((key) => [key, Readable.prototype[key]])));
Object.assign(Composite.prototype, { readableObjectMode: true, writableObjectMode: true });

/** Pipes two or more stages together. An error in one, or destroying the whole, destroys them all. */
export function composite<In, Out>(...stages: Duplex[]): Stage<In, Out> {
  const whole = new Composite(stages);
  // As Node's own streams do, it closes once both its sides are done.
  let openSides = 2;
  const closeSide = (): unknown => --openSides === 0 && whole.destroy();
  return whole.once('finish', closeSide).once('end', closeSide);
}
