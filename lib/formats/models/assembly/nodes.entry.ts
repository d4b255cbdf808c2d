// Parses the nodes of an ASCII model, three lines each, into probabilities, for lib/formats/models/ascii-nodes.ts.
// It is WebAssembly for its quick start: a small search would be over before JavaScript had warmed up.

const MOVES = 7;
/** As in lib/formats/models/ascii-header.ts. */
const HIGHEST_SCORE = 30_000;

/** The null emissions as the file has them, and for HMMER 3 as they were before rounding: 20 floats each. */
export const BACKGROUND: i32 = (__heap_base as i32) + 15 & ~15;
export const HMMER3_BACKGROUND: i32 = BACKGROUND + 80;
/** 2^score, filled in as scores are met: a library repeats a few thousand. */
const ODDS: i32 = HMMER3_BACKGROUND + 80;
/** The caller's memory starts here. */
export const FREE: i32 = ODDS + 8 * (2 * HIGHEST_SCORE + 1);

/** In the order of the messages in lib/formats/models/ascii-nodes.ts. */
enum Problem { None, ShortLine, NotANumber, WrongNode, HighScore }

const SPACE: u32 = 32;
const LF = 10, STAR = 42, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48, QUESTION_MARK = 63;

/** Nodes and lines taken so far. */
export let node = 0;
export let lines = 0;
export let problem = Problem.None;

let at = 0;
/** Which of the node's lines comes next. */
let step = 0;
let size = 0, length = 0;
let hasMap = false;
/** For HMMER 3, the places of RF and CS among the fields after the match emissions; 0 for HMMER 2. */
let referenceField = 0, structureField = 0;
let match = 0, insert = 0, transitions = 0, entry = 0, exit = 0, map = 0, reference = 0, structure = 0;

/** Lays the arrays out from `output` on, in the order above. */
export function begin(output: i32, symbols: i32, nodes: i32, mapped: bool, rfField: i32, csField: i32): void {
  node = step = 0;
  size = symbols;
  length = nodes;
  hasMap = mapped;
  referenceField = rfField;
  structureField = csField;
  match = output;
  insert = match + 4 * size * length;
  transitions = insert + 4 * size * length;
  entry = transitions + 4 * MOVES * length;
  exit = entry + 4 * length;
  map = exit + 4 * length;
  reference = map + 4 * length;
  structure = reference + length;
}

function fail(kind: Problem): void {
  if (problem == Problem.None) problem = kind;
}

function skipBlanks(): void {
  while (load<u8>(at) <= SPACE && load<u8>(at) != LF) at++;
}

/** Steps over a field and returns its first character, or `-` at the end of the line. */
function takeMark(): u8 {
  skipBlanks();
  const first = load<u8>(at);
  while (load<u8>(at) > SPACE) at++;
  return first == LF ? MINUS as u8 : first < 0x80 ? first : QUESTION_MARK as u8;
}

/** HMMER 2's numbers are whole and may have trailing junk; HMMER 3's are plain decimals. */
function takeNumber(star: f64): f64 {
  let next = at;
  let byte: u32 = load<u8>(next);
  while (byte <= SPACE && byte != LF) byte = load<u8>(++next);
  const first = byte;
  if (first == MINUS || first == PLUS) byte = load<u8>(++next);
  const start = next;
  let digits: f64 = 0;
  let divisor: f64 = 1;
  for (; byte - ZERO < 10; byte = load<u8>(++next)) digits = 10 * digits + (byte - ZERO);
  if (byte == POINT && referenceField > 0) {
    for (byte = load<u8>(++next); byte - ZERO < 10; byte = load<u8>(++next)) {
      digits = 10 * digits + (byte - ZERO);
      divisor *= 10;
    }
    digits /= divisor;
  }
  if (first != STAR && (next == start || (byte > SPACE && referenceField > 0))) {
    fail(first == LF ? Problem.ShortLine : Problem.NotANumber);
  }
  while (byte > SPACE) byte = load<u8>(++next);
  at = next;
  return first == STAR ? star : first == MINUS ? -digits : digits;
}

/** The power of two that the next score stands for. HMMER 3's −ln p is first made a score against `baseline`. */
function takeOdds(baseline: f32): f64 {
  const score = referenceField == 0
    ? takeNumber(-Infinity)
    : Math.floor(0.5 + 1442.695 * Math.log((Math.exp(-takeNumber(Infinity)) as f32) / baseline));
  if (!(score <= HIGHEST_SCORE)) {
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
function takeEmissions(array: i32): void {
  const row = array + 4 * size * node;
  let total: f32 = 0;
  for (let offset = 0; offset < 4 * size; offset += 4) {
    const odds = takeOdds(load<f32>(HMMER3_BACKGROUND + offset));
    store<f32>(row + offset, ((load<f32>(BACKGROUND + offset) as f64) * odds) as f32);
    total += load<f32>(row + offset);
  }
  for (let cell = row; cell < row + 4 * size; cell += 4) {
    store<f32>(cell, total == 0 ? 1 / (size as f32) : load<f32>(cell) / total);
  }
}

function takeMatchLine(): void {
  if (takeNumber(0) != node + 1) fail(Problem.WrongNode);
  takeEmissions(match);
  if (hasMap) store<i32>(map + 4 * node, takeNumber(0) as i32);
  for (let field = i32(hasMap); referenceField > 0 && field <= structureField; field++) {
    const mark = takeMark();
    if (field == referenceField) store<u8>(reference + node, mark);
    if (field == structureField) store<u8>(structure + node, mark);
  }
}

function takeInsertLine(): void {
  if (referenceField == 0) store<u8>(reference + node, takeMark());
  if (node < length - 1) takeEmissions(insert);
}

function takeTransitionLine(): void {
  if (referenceField == 0) store<u8>(structure + node, takeMark());
  for (let move = 0; move < MOVES; move++) store<f32>(transitions + 4 * (MOVES * node + move), takeOdds(1) as f32);
  store<f32>(entry + 4 * node, referenceField == 0 ? takeOdds(1) as f32 : 0);
  store<f32>(exit + 4 * node, referenceField == 0 ? takeOdds(1) as f32 : 0);
  node++;
}

/** Whether the line starts with `//`, `HMM` or a byte-order mark, so that it cannot belong to a node. */
function isBoundary(): bool {
  const start = load<u32>(at) & 0xffffff;
  return (start & 0xffff) == 0x2f2f || start == 0x4d4d48 || start == 0xbfbbef;
}

/** Takes whole lines up to the last node, a boundary, a problem or `end`, and returns where it stopped. */
export function parse(start: i32, end: i32): i32 {
  for (at = start, lines = 0; at < end && node < length && problem == Problem.None && !isBoundary(); lines++) {
    skipBlanks();
    if (load<u8>(at) != LF) {
      if (step == 0) takeMatchLine();
      else if (step == 1) takeInsertLine();
      else takeTransitionLine();
      step = (step + 1) % 3;
    }
    while (load<u8>(at++) != LF);
  }
  return at;
}
