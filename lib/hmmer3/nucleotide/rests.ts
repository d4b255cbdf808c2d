// nhmmscan takes a sequence as one block, however long. It can still be divided, with the same results, at a *rest*: a
// place that no seed, and no seed's window, could cross. Whether a place is one shows in the residues near it.
//
// So two windows of a target divide their overlap at its first rest, which each finds for itself. Where it has none,
// as in an array of repeats, they leave a gap from the rest before to the rest after, which is searched on its own.
import type { Gap, TargetWindow } from '../../sequences/target-window.js';
import { MARGIN, type Shares } from './windows.js';

const { ceil, max } = Math;

/** For the roundings of a window's ends. */
const SLACK = 3;

/** The residues from one place up to another. */
export type Stretch = [from: number, to: number];

/** How far the window of a seed can reach on either side of where its diagonal ends. */
export interface Reach {
  back: number;
  ahead: number;
}

export function reachOf({ before, after }: Shares, windowLength: number): Reach {
  const nodes = before.length - 1;
  let [back, ahead] = [nodes, 0];
  for (let node = 1; node <= nodes; node++) {
    back = max(back, nodes - node + windowLength * (MARGIN + before[node]));
    ahead = max(ahead, node - nodes + windowLength * (MARGIN + after[node]));
  }
  return { back: ceil(back) + SLACK, ahead: ceil(ahead) + SLACK };
}

/** The rests of one model on one strand of a window. */
export class Rests {
  /** `shadows` are where seeds' windows could lie, in order, all of one length. `sight` is what "near" means. */
  constructor(private readonly shadows: readonly Stretch[], private readonly sight: number) {}

  /** The first from `least` on that the residues from `from` up to `to` prove. */
  first([from, to]: Stretch, least = 0): number | undefined {
    let place = max(from + this.sight, least);
    for (const [start, end] of this.shadows) if (start < place && place < end) place = end;
    return place <= to - this.sight ? place : undefined;
  }

  last([from, to]: Stretch): number | undefined {
    let place = to - this.sight;
    for (const [start, end] of this.shadows.toReversed()) if (start < place && place < end) place = start;
    return place >= from + this.sight ? place : undefined;
  }
}

export interface Division {
  own?: Stretch;
  gaps: Pick<Gap, 'from' | 'to' | 'isClosed'>[];
}

/** What a window of this length searches itself, and what it leaves. */
export function divideWindow(rests: Rests, { repeated, passedOn, isLast }: TargetWindow, length: number): Division {
  const agreedStart = repeated > 0 ? rests.first([0, repeated]) : 0;
  const agreedEnd = isLast ? length : rests.first([length - passedOn, length]);
  const start = agreedStart ?? rests.first([0, length], repeated) ?? agreedEnd;
  if (start === undefined) return { gaps: [{ from: repeated, to: length, isClosed: false }] };
  const end = agreedEnd ?? max(start, rests.last([0, length]) ?? 0);
  const gaps: Division['gaps'] = [];
  if (agreedStart === undefined) gaps.push({ from: repeated, to: start, isClosed: true });
  if (agreedEnd === undefined) gaps.push({ from: end, to: length, isClosed: false });
  return { own: [start, end], gaps };
}
