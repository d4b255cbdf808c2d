// The four alignment modes of Plan 7, which differ only in how a path may enter, leave and return to the model.
import { sum32 } from '../../model/arithmetic.js';
import { copyModel, MD, MM, type Model, MOVES } from '../../model/model.js';

const { fround } = Math;

export const MODES = ['ls', 'fs', 'sw', 's'] as const;

/**
 * - `ls`: any number of whole domains.
 * - `fs`: any number of domains, which may be fragments.
 * - `sw`: one domain, which may be a fragment, as in Smith-Waterman.
 * - `s`: one whole domain.
 */
export type Mode = typeof MODES[number];

export interface LocalOptions {
  /** In `fs` and `sw`, the probability of entering after the first node. Default: 0.5. */
  entry?: number;
  /** In `fs` and `sw`, the probability of leaving before the last node. Default: 0.5. */
  exit?: number;
}

export function isLocal(mode: Mode): boolean {
  return mode === 'fs' || mode === 'sw';
}

/** A copy of a model in any mode, set to `mode`. Its scores change, so it is not calibrated. */
export function withMode(
  original: Omit<Model, 'special'>, mode: Mode, { entry = 0.5, exit = 0.5 }: LocalOptions = {},
): Model {
  const { length, nullLoop: stay } = original;
  const leave = fround(1 - stay);
  const returns = mode === 'ls' || mode === 'fs'
    ? { ec: 0.5, ej: 0.5, jb: leave, jj: stay }
    : { ec: 1, ej: 0, jb: Number(mode === 'sw'), jj: Number(mode === 's') };
  const model = copyModel({ ...original, special: { nb: leave, nn: stay, ct: leave, cc: stay, ...returns } });
  const { transitions } = model;
  delete model.calibration;

  const [lateEntry, earlyExit] = isLocal(mode) ? [entry, exit] : [0, 0];
  const toMatch = 1 - model.beginDelete;
  model.entry.fill(lateEntry * toMatch / (length - 1));
  model.entry[0] = (1 - lateEntry) * toMatch;

  const exitShare = earlyExit / (length - 1);
  for (let node = 0; node < length - 1; node++) {
    const row = node * MOVES;
    model.exit[node] = exitShare / (1 - exitShare * node);
    const onward = sum32(transitions, row + MM, row + MD + 1);
    const factor = onward > 0 ? fround(1 / onward) / (1 + model.exit[node]) : 0;
    for (let move = MM; move <= MD; move++) transitions[row + move] *= factor;
  }
  model.exit[length - 1] = 1;
  return model;
}
