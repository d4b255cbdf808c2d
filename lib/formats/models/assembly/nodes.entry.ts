// Parses the nodes of an ASCII model, three lines each, for lib/formats/models/ascii-nodes.ts.
// It is WebAssembly for its quick start: a small search would be over before JavaScript had warmed up.
import { at, moveTo, nextLine, peek, Problem, problem } from './fields';
import { FREE, layOutHmmer2, takeHmmer2Line } from './hmmer2-node';
import { layOutHmmer3, takeHmmer3Line } from './hmmer3-node';

export { problem } from './fields';
export { BACKGROUND, FREE } from './hmmer2-node';
export { exponentiate } from './hmmer3-node';

/** The first letter of COMPO. */
const LETTER_C = 67;

/** The node that is being read: HMMER 2's run from 1, and HMMER 3's from 0. */
export let node = 0;
/** How many lines the last call took. */
export let lines = 0;
export let hasComposition = false;

/** Which of the node's lines comes next. */
let step = 0;
let length = 0;
let isHmmer3 = false;

/** `marks` is the number of fields after a HMMER 3 node's MAP, and 0 for HMMER 2. */
export function begin(symbols: i32, nodes: i32, mapped: bool, marks: i32): void {
  isHmmer3 = marks > 0;
  node = i32(!isHmmer3);
  step = 0;
  length = nodes;
  if (isHmmer3) layOutHmmer3(FREE, symbols, nodes, mapped, marks);
  else layOutHmmer2(symbols, nodes, mapped);
}

/** Whether the line starts with `//`, `HMM` or a byte-order mark, so that it cannot belong to a node. */
function isBoundary(): bool {
  const start = load<u32>(at) & 0xffffff;
  return (start & 0xffff) == 0x2f2f || start == 0x4d4d48 || start == 0xbfbbef;
}

function takeLine(): void {
  if (node == 0 && step == 0) {
    hasComposition = peek() == LETTER_C;
    step = i32(!hasComposition);
  }
  if (isHmmer3) takeHmmer3Line(node, step);
  else takeHmmer2Line(node, step);
  step = (step + 1) % 3;
  if (step == 0) node++;
}

/** Takes whole lines up to the last node, a boundary, a problem or `end`, and returns where it stopped. */
export function parse(start: i32, end: i32): i32 {
  moveTo(start);
  for (lines = 0; at < end && node <= length && problem == Problem.None && !isBoundary(); lines++) {
    if (peek() != 0) takeLine();
    nextLine();
  }
  return at;
}
