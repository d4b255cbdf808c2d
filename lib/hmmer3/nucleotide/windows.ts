// From seeds to the windows that the filters work on (Wheeler and Eddy 2013). Positions count from 1.
import { II, MI, MOVES } from '../../model/model.js';
import type { Range } from '../kernels/envelopes.js';
import type { Odds } from '../scoring/odds.js';

const { fround, log, max, min, trunc } = Math;

/** The chance that an insert is longer than its node's share allows for. */
const INSERT_TAIL = 1e-7;
/** A window reaches this share of the window length beyond what the model's ends need. */
export const MARGIN = 0.1;
const LONGEST_NARROW_WINDOW = 80_000;
const NEARLY_ONE = 1 - 2 ** -24;

/** An ungapped match of residues `from` to `to`. */
export interface Seed extends Range {
  firstNode: number;
  lastNode: number;
}

export const lengthOf = ({ from, to }: Range): number => to - from + 1;

/** By node from 1: the share of the longest likely hit that lies up to it, and from it on. */
export type Shares = Record<'before' | 'after', Float32Array>;

/** A node's share is larger where inserts are likely. As in HMMER, nothing lies before the last node. */
export function nodeShares({ length, transitions }: Pick<Odds, 'length' | 'transitions'>): Shares {
  const shares = new Float32Array(length + 1);
  let total = 0;
  for (let node = 1; node < length; node++) {
    const [opening, extending] = [MI, II].map((move) => transitions[(node - 1) * MOVES + move]);
    shares[node] = opening === 0 ? 1 : 1 + trunc(log(INSERT_TAIL / opening) / log(min(extending, NEARLY_ONE)));
    total = fround(total + shares[node]);
  }
  for (let node = 1; node < length; node++) shares[node] /= total;
  const [before, after] = [new Float32Array(length + 1), new Float32Array(length + 2)];
  for (let node = 1; node < length; node++) before[node] = before[node - 1] + shares[node];
  for (let node = length; node >= 1; node--) after[node] = after[node + 1] + shares[node - 1];
  return { before, after };
}

/** Windows in the order of their seeds. Each new one is joined to the last if they overlap enough, and to no other. */
export class WindowList {
  readonly windows: Range[] = [];

  /** To be joined, two windows must have more than `overlap` times the shorter in common. */
  constructor(
    private readonly shares: Shares, private readonly windowLength: number, private readonly residues: number,
    private readonly overlap: number,
  ) {}

  add(seed: Seed): void {
    const { shares, windowLength, windows } = this;
    const from = max(1, trunc(seed.from - windowLength * (MARGIN + shares.before[seed.firstNode])));
    const to = min(this.residues, trunc(seed.to + 1 + windowLength * (MARGIN + shares.after[seed.lastNode])));
    const last = windows.at(-1);
    if (last && min(last.to, to) - max(last.from, from) + 1 > this.overlap * min(lengthOf(last), to - from + 1)) {
      last.from = min(last.from, from);
      last.to = max(last.to, to);
    } else {
      windows.push({ from, to });
    }
  }
}

/** Cuts each long window into pieces that overlap by a hit's length. All but its first go to the end of the list. */
export function cutLongWindows(windows: readonly Range[], windowLength: number): Range[] {
  const step = LONGEST_NARROW_WINDOW - min(windowLength, LONGEST_NARROW_WINDOW / 2);
  const piece = (from: number, end: number): Range => ({ from, to: min(from + LONGEST_NARROW_WINDOW - 1, end) });
  const pieces = windows.map(({ from, to }) => piece(from, to));
  for (const { from, to } of windows) {
    for (let start = from; piece(start, to).to < to;) pieces.push(piece(start += step, to));
  }
  return pieces;
}
