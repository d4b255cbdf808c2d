// Scans FASTA 16 bytes at a time, gathering upper-case residues, header lines and the start of each record.
// The scan can stop and resume at any byte. lib/formats/sequences/fasta.ts drives it.

export const INPUT_BYTES: i32 = 64 << 10;
/** The caller empties the output before either part of it holds more than this. */
export const FULL_BYTES: i32 = 448 << 10;
/** No record starts once either part holds this, so that few records have to be carried from one batch to the next. */
const ENOUGH_BYTES: i32 = FULL_BYTES - (32 << 10);
const MAX_RECORDS: i32 = 4096;
/** Room for a whole vector past the end of the data, and for naming every record that has no name. */
const SLACK: i32 = 64 + 8 * MAX_RECORDS;

// Memory. NOTES holds each kind's count, first line and first byte; the byte before INPUT ends the previous scan.
export const NOTES: i32 = 1024;
export const INPUT: i32 = 2048;
export const RESIDUES: i32 = INPUT + INPUT_BYTES + 64;
export const HEADERS: i32 = RESIDUES + FULL_BYTES + INPUT_BYTES + 64;
export const RESIDUE_STARTS: i32 = HEADERS + FULL_BYTES + INPUT_BYTES + SLACK;
export const HEADER_STARTS: i32 = RESIDUE_STARTS + 4 * MAX_RECORDS + 4;
export const MEMORY_BYTES: i32 = HEADER_STARTS + 4 * MAX_RECORDS + 4;

/** In the order of lib/formats/sequences/notes.ts. */
enum Note { StrayLine, Comment, Digit, NonAscii, Symbol, JoinedHeader, Empty, Nameless, IllegalSign, Control, NoBase }
enum Mode { Preamble, Header, Residues, SkippedLine, AfterSlash }

const TAB = 9, LF = 10, CR = 13, END_OF_FILE_MARK = 26, SPACE = 32, SEMICOLON = 59, GREATER = 62, X = 88;
const HASH = 35, PERCENT = 37, STAR = 42, DOT = 46, SLASH = 47, UNDERSCORE = 95, TILDE = 126;
/** The bytes of "unnamed". */
const UNNAMED: u64 = 0x64656d616e6e75;

export let residueCount = 0;
export let headerBytes = 0;
/** Records that started since the output was emptied. */
export let recordCount = 0;
export let line: f64 = 1;
/** The line of the latest header; 0 before the first. */
export let recordLine: f64 = 0;
export let foundNul = false;

let isHmmer3 = false;
let wantsBases = false;
let mode = Mode.Preamble;
/** Whether the line, or the header, has had only white space so far. */
let blank = true;
/** Where the latest record's residues start; negative once some have been taken out. */
let recordStart = 0;

function note(kind: Note, where: f64, byte: i32): void {
  const entry = NOTES + 24 * kind;
  const count = load<f64>(entry);
  store<f64>(entry, count + 1);
  if (count > 0) return;
  store<f64>(entry, where, 8);
  store<f64>(entry, byte, 16);
}

function isSpace(byte: i32): bool {
  return byte == SPACE || (byte >= TAB && byte <= CR) || byte == END_OF_FILE_MARK;
}

/** Takes the CR or LF at `at`. The LF of a CRLF ends no line of its own. */
function endLine(at: i32): void {
  if (load<u8>(at - 1) != CR || load<u8>(at) == CR) line++;
  blank = true;
}

export function endRecord(): void {
  if (recordLine > 0 && residueCount == recordStart) note(Note.Empty, recordLine, 0);
}

function startRecord(): void {
  endRecord();
  store<i32>(RESIDUE_STARTS + 4 * recordCount, residueCount);
  store<i32>(HEADER_STARTS + 4 * recordCount, headerBytes);
  recordCount++;
  recordStart = residueCount;
  recordLine = line;
  blank = true;
  mode = Mode.Header;
}

/** Copies up to the line end, or to the end of the input, and returns how many bytes that is. */
function copyLine(from: i32, to: i32): i32 {
  let length = 0;
  let ends = 0;
  for (; ends == 0; length += 16) {
    const bytes = v128.load(from + length);
    v128.store(to + length, bytes);
    ends = i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(LF as i8)), i8x16.eq(bytes, i8x16.splat(CR as i8))));
  }
  return length - 16 + ctz(ends);
}

function scanHeader(at: i32, end: i32): i32 {
  while (blank && (load<u8>(at) == SPACE || load<u8>(at) == TAB)) at++;
  const length = copyLine(at, HEADERS + headerBytes);
  headerBytes += length;
  if (length > 0) blank = false;
  if (at + length == end) return end;
  if (blank) {
    note(Note.Nameless, line, 0);
    store<u64>(HEADERS + headerBytes, UNNAMED);
    headerBytes += 7;
  }
  mode = Mode.Residues;
  return at + length;
}

function skipLine(at: i32, end: i32): i32 {
  at += copyLine(at, HEADERS + headerBytes);
  if (at < end) mode = recordLine > 0 ? Mode.Residues : Mode.Preamble;
  return at;
}

/** A bit for each of the 16 upper-case letters that is E, F, J, L, O, P, Q or Z. Its low four bits tell which. */
@inline function noBases(upper: v128): i32 {
  const byLowBits = i8x16(0x50, 0x51, 0, 0, 0, 0x45, 0x46, 0, 0, 0, 0x4a, 0, 0x4c, 0, 0, 0x4f);
  const found = i8x16.eq(upper, i8x16.swizzle(byLowBits, v128.and(upper, i8x16.splat(15))));
  return i8x16.bitmask(v128.or(found, i8x16.eq(upper, i8x16.splat(0x5a))));
}

/** Copies letters and steps over line feeds: the loop that nearly every byte passes through. */
function scanLetters(at: i32, end: i32): i32 {
  let to = RESIDUES + residueCount;
  let lineStart = blank ? to : 0;
  let lines = 0;
  while (true) {
    const upper = v128.and(v128.load(at), i8x16.splat(~0x20));
    v128.store(to, upper);
    // Adding 63 moves A…Z, and nothing else, to the 26 lowest signed values.
    let others = i8x16.bitmask(i8x16.gt_s(i8x16.add(upper, i8x16.splat(63)), i8x16.splat(-103)));
    if (wantsBases) others |= noBases(upper);
    if (others == 0) {
      at += 16;
      to += 16;
      continue;
    }
    at += ctz(others);
    to += ctz(others);
    if (at == end || load<u8>(at) != LF) break;
    lines += i32(load<u8>(at - 1) != CR);
    lineStart = to;
    at++;
  }
  residueCount = to - RESIDUES;
  blank = to == lineStart;
  line += lines;
  return at;
}

/** What a sign among the residues is read as; or a letter, where bases are wanted and it is none. */
function residueFor(byte: i32): i32 {
  if (!isHmmer3) note(byte == GREATER ? Note.JoinedHeader : Note.Symbol, line, byte);
  else if (byte == STAR || byte == DOT || byte == UNDERSCORE || byte == TILDE) return byte;
  else note(u32((byte & ~0x20) - 0x41) < 26 ? Note.NoBase : Note.IllegalSign, line, byte);
  return X;
}

function skipRest(kind: Note): void {
  note(kind, line, 0);
  mode = Mode.SkippedLine;
}

/** A line that starts with two slashes is a comment, and one slash is a sign like any other. */
function lookPastSlash(at: i32): void {
  if (load<u8>(at) == SLASH) return skipRest(Note.Comment);
  store<u8>(RESIDUES + residueCount++, residueFor(SLASH));
  blank = false;
  mode = Mode.Residues;
}

/** Takes one byte that is neither a residue's letter nor the start of a header. */
function scanOther(at: i32): void {
  const byte: i32 = load<u8>(at);
  if (byte == LF || byte == CR) {
    endLine(at);
  } else if (isSpace(byte)) {
    if (isHmmer3 && byte != SPACE && byte != TAB) note(Note.Control, line, byte);
  } else if (mode == Mode.Preamble) {
    skipRest(byte == SEMICOLON ? Note.Comment : Note.StrayLine);
  } else if (blank && (byte == SEMICOLON || byte == HASH || byte == PERCENT)) {
    skipRest(Note.Comment);
  } else if (blank && byte == SLASH) {
    mode = Mode.AfterSlash;
  } else if (byte >= 0x30 && byte <= 0x39) {
    note(Note.Digit, line, byte);
  } else if (byte >= 0x80) {
    note(Note.NonAscii, line, byte);
  } else if (byte == 0) {
    foundNul = true;
  } else {
    store<u8>(RESIDUES + residueCount++, residueFor(byte));
    blank = false;
  }
}

/** Scans the input from `from` up to `length`. It stops early at a NUL, or at a header if the output is full. */
export function scan(from: i32, length: i32): i32 {
  const end = INPUT + length;
  // A sentinel, so that the inner loops need not watch for the end.
  store<u8>(end, LF);
  let at = INPUT + from;
  while (at < end && !foundNul) {
    if (mode == Mode.Header) {
      at = scanHeader(at, end);
    } else if (mode == Mode.SkippedLine) {
      at = skipLine(at, end);
    } else if (mode == Mode.AfterSlash) {
      lookPastSlash(at);
    } else {
      if (mode == Mode.Residues) at = scanLetters(at, end);
      if (at == end) break;
      if (load<u8>(at) != GREATER || !(blank || isHmmer3)) scanOther(at);
      else if (recordCount < MAX_RECORDS && max(residueCount, headerBytes) < ENOUGH_BYTES) startRecord();
      else break;
      at++;
    }
  }
  if (at == end) store<u8>(INPUT - 1, load<u8>(at - 1));
  return at - INPUT;
}

/** Makes ready for a new input, in this dialect. */
export function reset(asHmmer3: bool, asBases: bool): void {
  memory.fill(NOTES, 0, INPUT - NOTES);
  residueCount = headerBytes = recordCount = recordStart = 0;
  line = 1;
  recordLine = 0;
  foundNul = false;
  mode = Mode.Preamble;
  blank = true;
  isHmmer3 = asHmmer3;
  wantsBases = asBases;
}

export function emptyOutput(): void {
  recordStart -= residueCount;
  residueCount = headerBytes = recordCount = 0;
}
