// The driver of assembly/bias.ts.
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import type { BiasModel } from '../scoring/bias.js';
import type { LengthModel } from '../scoring/length-model.js';
import { SLOTS, symbolIn } from './striping.js';
import type { Span, Workspace } from './workspace.js';

/** Returns a function that gives what `biasLogOdds` does, but without its roundings. */
export function loadBiasFilter(
  space: Workspace, { odds, loop, leave }: BiasModel, alphabet: Hmmer3Alphabet,
): (span: Span, target: LengthModel) => number {
  const table = space.allocate(8 * SLOTS);
  const bySlot = space.doubles(table, SLOTS);
  for (let slot = 0; slot < SLOTS; slot++) bySlot[slot] = odds[symbolIn(slot, alphabet)];
  return ({ start, length }, { nullLoop }) =>
    space.kernels.biasLogOdds(table, start, start + length, nullLoop, 1 - nullLoop, loop, leave);
}
