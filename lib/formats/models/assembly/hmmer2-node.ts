// The three lines of a HMMER 2 node, as probabilities.
import { fail, Problem, takeMark, takeNumber } from './fields';

const MOVES = 7;
/** As in lib/formats/models/ascii-hmmer2.ts. */
const HIGHEST_SCORE = 30_000;

/** The null emissions as the file has them: 20 floats. */
export const BACKGROUND: i32 = (__heap_base as i32) + 15 & ~15;
/** 2^score, filled in as scores are met: a library repeats a few thousand. */
const ODDS: i32 = BACKGROUND + 80;
/** The caller's memory starts here. */
export const FREE: i32 = ODDS + 8 * (2 * HIGHEST_SCORE + 1);

let size = 0, length = 0;
let hasMap = false;
let match = 0, insert = 0, transitions = 0, entry = 0, exit = 0, map = 0, reference = 0, structure = 0;

/** Lays the arrays out from `FREE` on, in the order above. */
export function layOutHmmer2(symbols: i32, nodes: i32, mapped: bool): void {
  size = symbols;
  length = nodes;
  hasMap = mapped;
  match = FREE;
  insert = match + 4 * size * length;
  transitions = insert + 4 * size * length;
  entry = transitions + 4 * MOVES * length;
  exit = entry + 4 * length;
  map = exit + 4 * length;
  reference = map + 4 * length;
  structure = reference + length;
}

/** The power of two that the next score stands for. */
function takeOdds(): f64 {
  const score = takeNumber(-Infinity, false);
  if (score > HIGHEST_SCORE) {
    fail(Problem.HighScore);
    return 0;
  }
  const slot = score < -HIGHEST_SCORE ? 0 : ODDS + 8 * ((score as i32) + HIGHEST_SCORE);
  if (slot != 0 && load<f64>(slot) > 0) return load<f64>(slot);
  const odds = Math.exp(score / 1000 * 0.69314718);
  if (slot != 0) store<f64>(slot, odds);
  return odds;
}

/** They are scaled to sum to 1; zeros become uniform. */
function takeEmissions(row: i32): void {
  let total: f32 = 0;
  for (let offset = 0; offset < 4 * size; offset += 4) {
    store<f32>(row + offset, ((load<f32>(BACKGROUND + offset) as f64) * takeOdds()) as f32);
    total += load<f32>(row + offset);
  }
  for (let cell = row; cell < row + 4 * size; cell += 4) {
    store<f32>(cell, total == 0 ? 1 / (size as f32) : load<f32>(cell) / total);
  }
}

/** Takes line `step`, from 0, of a node that is counted from 1. */
export function takeHmmer2Line(node: i32, step: i32): void {
  const row = node - 1;
  if (step == 0) {
    if (takeNumber(0, false) != node) fail(Problem.WrongNode);
    takeEmissions(match + 4 * size * row);
    if (hasMap) store<i32>(map + 4 * row, takeNumber(0, false) as i32);
  } else if (step == 1) {
    store<u8>(reference + row, takeMark());
    if (node < length) takeEmissions(insert + 4 * size * row);
  } else {
    store<u8>(structure + row, takeMark());
    for (let move = 0; move < MOVES; move++) store<f32>(transitions + 4 * (MOVES * row + move), takeOdds() as f32);
    store<f32>(entry + 4 * row, takeOdds() as f32);
    store<f32>(exit + 4 * row, takeOdds() as f32);
  }
}
