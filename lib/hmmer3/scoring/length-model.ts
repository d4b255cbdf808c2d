// All that depends on the length of the target: the moves of the flanking states, and the null model (Eddy 2008).
import { MSV_SCALE, MSV_ZERO, toMsvUnits, toViterbiUnits, VITERBI_SCALE, VITERBI_ZERO } from './integer-scores.js';

const { fround, log } = Math;

/** HMMER 3 refuses longer targets. In single precision their probabilities of going on would come to round to 1. */
export const LONGEST_HMMER_TARGET = 100_000;
/** The integer filters let flanking residues go free, and take off this many nats for them all. */
export const FLANKS_COST = 3;

/** The flanking states N, J and C each emit one more residue or leave; the end state goes on to C or to J. */
export interface Flanks {
  loop: number;
  leave: number;
  endToC: number;
  endToJ: number;
}

export interface LengthModel {
  length: number;
  /** Rounds as HMMER 3 does, for lengths that it accepts. */
  round(value: number): number;
  multihit: Flanks;
  unihit: Flanks;
  /** The null model's probability of one more residue, and its score. */
  nullLoop: number;
  nullScore: number;
  /** The same score in the two parts that the bias filter adds. */
  loopsScore: number;
  stopScore: number;
  /** The cost and the score of leaving a flanking state, in the units of each filter. */
  msvLeaveCost: number;
  viterbiLeave: number;
}

const unrounded = (value: number): number => value;
const rounding = (length: number): typeof fround => (length > LONGEST_HMMER_TARGET ? unrounded : fround);

function flanks(length: number, states: number, endToJ: number): Flanks {
  const leave = rounding(length)(states / (length + states));
  return { loop: rounding(length)(1 - leave), leave, endToC: 1 - endToJ, endToJ };
}

const leaveScore = (length: number): number => fround(log(rounding(length)(3 / (length + 3))));
const nullLoop = (length: number, round = rounding(length)): number => round(length / (length + 1));

export const msvLeaveCost = (length: number): number => 0 - toMsvUnits(leaveScore(length));
export const nullScore = (length: number): number => fround(length * log(nullLoop(length)) + log(1 - nullLoop(length)));

export function createLengthModel(length: number, round = rounding(length)): LengthModel {
  const loop = nullLoop(length, round);
  return {
    length, round, multihit: flanks(length, 3, 0.5), unihit: flanks(length, 2, 0),
    nullLoop: loop,
    nullScore: fround(length * log(loop) + log(1 - loop)),
    loopsScore: round(length * round(log(loop))),
    stopScore: round(log(round(1 - loop))),
    msvLeaveCost: msvLeaveCost(length),
    viterbiLeave: toViterbiUnits(leaveScore(length)),
  };
}

const common = new Array<LengthModel | undefined>(8192);

export function lengthModel(length: number): LengthModel {
  return length < common.length ? common[length] ??= createLengthModel(length) : createLengthModel(length);
}

/** The score in nats that the MSV filter's final J state stands for. */
export function msvNats(joined: number, target: LengthModel): number {
  return fround(fround((joined - target.msvLeaveCost - MSV_ZERO) / MSV_SCALE) - FLANKS_COST);
}

/** The same for the Viterbi filter's C state. */
export function viterbiNats(closing: number, { viterbiLeave }: LengthModel): number {
  return fround(fround((closing + viterbiLeave - VITERBI_ZERO) / VITERBI_SCALE) - FLANKS_COST);
}

/** A C state under this stands for less than `nats`, with a unit to spare for roundings. */
export function leastClosing(nats: number, { viterbiLeave }: LengthModel): number {
  return Math.floor((nats + FLANKS_COST) * VITERBI_SCALE) + VITERBI_ZERO - viterbiLeave - 1;
}
