// The three lines of a HMMER 3 node, as the file's costs (−ln p). The composition stands as node 0's match line.
import { fail, Problem, takeMark, takeNumber, takeUsualDecimal } from './fields';

const MOVES = 7;
/** Rounding can leave a probability a little over 1. */
const LOWEST_COST = -0.001;

let size = 0, length = 0, markCount = 0;
let hasMap = false;
/** The costs are doubles, and have a row for each node from 0. The probabilities repeat all three as floats. */
let match = 0, insert = 0, transitions = 0, probabilities = 0, map = 0, marks = 0;

/** Lays the arrays out from `output` on, in the order above. `marked` is the number of fields after MAP. */
export function layOutHmmer3(output: i32, symbols: i32, nodes: i32, mapped: bool, marked: i32): void {
  size = symbols;
  length = nodes;
  hasMap = mapped;
  markCount = marked;
  match = output;
  insert = match + 8 * size * (length + 1);
  transitions = insert + 8 * size * (length + 1);
  probabilities = transitions + 8 * MOVES * (length + 1);
  map = probabilities + (probabilities - match) / 2;
  marks = map + 4 * length;
}

function takeCosts(array: i32, node: i32, width: i32): void {
  const row = array + 8 * width * node;
  for (let cell = row; cell < row + 8 * width; cell += 8) {
    let cost = takeUsualDecimal();
    if (cost < 0) cost = takeNumber(Infinity, true);
    if (!(cost >= LOWEST_COST)) fail(Problem.HighScore);
    store<f64>(cell, cost);
  }
}

function takeMatchLine(node: i32): void {
  if (node == 0) takeMark();
  else if (takeNumber(0, true) != node) fail(Problem.WrongNode);
  takeCosts(match, node, size);
  if (node == 0) return;
  if (hasMap) store<i32>(map + 4 * (node - 1), takeNumber(0, true) as i32);
  else takeMark();
  for (let field = 0; field < markCount; field++) store<u8>(marks + field * length + node - 1, takeMark());
}

/** Takes line `step`, from 0, of a node. */
export function takeHmmer3Line(node: i32, step: i32): void {
  if (step == 0) takeMatchLine(node);
  else if (step == 1) takeCosts(insert, node, size);
  else takeCosts(transitions, node, MOVES);
}

/** Most inserts and many moves repeat those of the node before, and need no exponential of their own. */
function exponentiateRows(array: i32, width: i32): void {
  const output = probabilities + (array - match) / 2;
  for (let cell = 0; cell < width * (length + 1); cell++) {
    const cost = load<f64>(array + 8 * cell);
    const repeats = cell >= width && cost == load<f64>(array + 8 * (cell - width));
    store<f32>(output + 4 * cell, repeats ? load<f32>(output + 4 * (cell - width)) : Math.exp(-cost as f32) as f32);
  }
}

/** Fills in the probabilities. */
export function exponentiate(): void {
  exponentiateRows(match, size);
  exponentiateRows(insert, size);
  exponentiateRows(transitions, MOVES);
}
