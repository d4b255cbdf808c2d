// Stages joined into one, with their order checked by the compiler.
import type { Duplex } from 'node:stream';
import { composite } from './composite.js';
import type { Stage } from './stage.js';

/** A plain Node stream has no record types, so it fits anywhere. */
type RecordTypes<Step> = 'recordTypes' extends keyof Step ? Step['recordTypes'] : (input: unknown) => never;
type InputOf<Step> = RecordTypes<Step> extends ((input: infer In) => unknown) | undefined ? In : never;
type OutputOf<Step> = RecordTypes<Step> extends ((input: never) => infer Out) | undefined ? Out : never;

/** What each of `Steps` must be to take the output of the one before it. */
type Following<Previous, Steps> = Steps extends [infer Next, ...infer Rest]
  ? [Stage<OutputOf<Previous>, unknown>, ...Following<Next, Rest>]
  : [];
type Last<Steps> = Steps extends [...unknown[], infer Step] ? Step : never;

/**
 * Pipes two or more stages together as one. An error in any of them, or destroying the whole, destroys them all.
 * A stage that cannot take the records of the one before it is a compile error.
 */
export function chain<First extends Duplex, Rest extends [Duplex, ...Duplex[]]>(
  first: First, ...rest: Rest & Following<First, Rest>
): Stage<InputOf<First>, OutputOf<Last<Rest>>> {
  return composite(first, ...rest);
}
