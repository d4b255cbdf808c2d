// A cursor over the lines of an ASCII model, which takes one field at a time. Every line ends with a line feed.

/** In the order of the messages in lib/formats/models/ascii-nodes.ts. */
export enum Problem { None, ShortLine, NotANumber, WrongNode, HighScore }

const SPACE: u32 = 32;
const LF: u32 = 10;
const STAR = 42, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48, QUESTION_MARK = 63;

export let at = 0;
export let problem = Problem.None;

export function moveTo(position: i32): void {
  at = position;
}

export function fail(kind: Problem): void {
  if (problem == Problem.None) problem = kind;
}

/** Steps up to the next field and returns its first byte, or 0 at the end of the line. */
export function peek(): u8 {
  while (load<u8>(at) <= SPACE && load<u8>(at) != LF) at++;
  return load<u8>(at) == LF ? 0 : load<u8>(at);
}

export function nextLine(): void {
  while (load<u8>(at++) != LF);
}

/** Steps over a field and returns its first character, or `-` at the end of the line. */
export function takeMark(): u8 {
  const first = peek();
  while (load<u8>(at) > SPACE) at++;
  return first == 0 ? MINUS as u8 : first < 0x80 ? first : QUESTION_MARK as u8;
}

/** HMMER 2's numbers are whole and may have trailing junk; HMMER 3's are plain decimals. */
export function takeNumber(star: f64, isDecimal: bool): f64 {
  let next = at;
  let byte: u32 = load<u8>(next);
  while (byte <= SPACE && byte != LF) byte = load<u8>(++next);
  const first = byte;
  if (first == MINUS || first == PLUS) byte = load<u8>(++next);
  const start = next;
  let digits: f64 = 0;
  let divisor: f64 = 1;
  for (; byte - ZERO < 10; byte = load<u8>(++next)) digits = 10 * digits + (byte - ZERO);
  if (byte == POINT && isDecimal) {
    for (byte = load<u8>(++next); byte - ZERO < 10; byte = load<u8>(++next)) {
      digits = 10 * digits + (byte - ZERO);
      divisor *= 10;
    }
    digits /= divisor;
  }
  if (first != STAR && (next == start || (byte > SPACE && isDecimal))) {
    fail(first == LF ? Problem.ShortLine : Problem.NotANumber);
  }
  while (byte > SPACE) byte = load<u8>(++next);
  at = next;
  return first == STAR ? star : first == MINUS ? -digits : digits;
}

/** Takes a number of the usual form, two spaces and `d.ddddd`, all digits at once. For any other it gives −1. */
@inline export function takeUsualDecimal(): f64 {
  const text = load<u64>(at, 1);
  const values = text ^ 0x30303030302e3020;
  // With the space and the point turned to 0 and the digits to their values, nothing may reach 10.
  const isUsual = ((values | (values + 0x76767676767f767f)) & 0x8080808080808080) == 0;
  if (!isUsual || load<u8>(at) != SPACE || load<u8>(at, 9) > SPACE) return -1;
  at += 9;
  const digits = (values & 0xffffffffff000000) | ((values & 0xff00) << 8);
  const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
  return ((fours * 10_000 + (fours >> 32)) as i32 as f64) / 100_000;
}
