// Decodes the body of a block into symbols of type T: bytes, or 16 bits where the window holds markers.
//
// In sequences, literals and short matches alternate at random, so a branch between them is often guessed wrong. The
// fast loop has none: every step writes four literals and copies sixteen symbols, and moves on by as many as were real.
// What its tables do not settle, and the last bytes of the input, go through a loop that takes one symbol at a time.
import { DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_SYMBOLS } from './headers';
import { decodeSymbol, DISTANCE_CODE, LITERAL_CODE } from './huffman';
import { endBit, lowBits, nextBit, nextSymbol, OUTPUT, peek, setNextBit, setNextSymbol, Status } from './state';
import {
  CODEWORD_BITS, DISTANCE_BITS, distanceExtraBits, DISTANCES, EXTRA_MASK, LEAST_DISTANCE, leastDistance, leastLength,
  lengthExtraBits, LITERAL_COUNT, LITERALS, MATCH_LENGTH, NO_MATCH, SHORT_MATCH, STEP_BITS, STEPS,
} from './tables';

const LONGEST_STEP_BITS: i32 = STEP_BITS + 15 + 13;

@inline function copyShortMatch<T>(to: u32, from: u32): void {
  const first = v128.load(from << alignof<T>(), OUTPUT);
  if (sizeof<T>() == 2) v128.store(2 * to, v128.load(2 * from, OUTPUT + 16), OUTPUT + 16);
  v128.store(to << alignof<T>(), first, OUTPUT);
}

/** Where a match overlaps itself, each copy doubles the stretch that repeats. */
@inline function copyMatch<T>(to: u32, distance: u32, length: u32): void {
  const end = to + length;
  for (; distance < SHORT_MATCH && to < end; distance *= 2) {
    copyShortMatch<T>(to, to - distance);
    to += distance;
  }
  for (; to < end; to += SHORT_MATCH) copyShortMatch<T>(to, to - distance);
}

/** Takes steps while the tables settle them. Returns the length of a match whose distance is yet to be read, or 0. */
function takeSteps<T>(first: u32, limit: u32): u32 {
  const bitLimit = <i32>endBit() - LONGEST_STEP_BITS;
  let bit = nextBit(), output = nextSymbol(), unfinished: u32 = 0;
  let step = 8 * lowBits(peek(bit), STEP_BITS);
  while (<i32>bit < bitLimit) {
    const used = <u32>load<u8>(step, STEPS);
    if (!used) break;
    if (output >= limit) break;
    const bits = peek(bit) >> used;
    bit += used;
    if (sizeof<T>() == 1) store<u32>(output, load<u32>(step, STEPS + LITERALS), OUTPUT);
    else v128.store(2 * output, v128.load8x8_u(step, STEPS + LITERALS), OUTPUT);
    output += load<u8>(step, STEPS + LITERAL_COUNT);

    const entry = 8 * (lowBits(bits, DISTANCE_BITS) | <i32>load<i8>(step, STEPS + NO_MATCH)) + 8;
    const length = <u32>load<u8>(step, STEPS + MATCH_LENGTH);
    const extra = <u32>bits >> load<u8>(entry, DISTANCES + CODEWORD_BITS) & load<u16>(entry, DISTANCES + EXTRA_MASK);
    const from = output - load<u32>(entry, DISTANCES + LEAST_DISTANCE) - extra;
    if (<i32>from < <i32>first) {
      unfinished = length;
      break;
    }
    // The next look-up need not wait for the input to be read again.
    const distanceBits = <u32>load<u8>(entry, DISTANCES);
    step = 8 * lowBits(bits >> distanceBits, STEP_BITS);
    bit += distanceBits;
    copyShortMatch<T>(output, from);
    if (length > SHORT_MATCH) {
      for (let done = SHORT_MATCH; done < length; done += SHORT_MATCH) copyShortMatch<T>(output + done, from + done);
    }
    output += length;
  }
  setNextBit(bit);
  setNextSymbol(output);
  return unfinished;
}

/** Decodes until the block or the input ends, or the output reaches `limit`. No match may start before `first`. */
export function decodeBlock<T>(first: u32, limit: u32): Status {
  while (true) {
    let length = takeSteps<T>(first, limit), bit = nextBit();
    const output = nextSymbol();
    if (!length) {
      if (output >= limit) return Status.Full;
      const decoded = decodeSymbol(LITERAL_CODE, peek(bit)), symbol = decoded >> 4;
      bit += decoded & 15;
      if (bit > endBit()) return Status.Starved;
      if (symbol >= LITERAL_SYMBOLS) return Status.BadLiteral;
      if (symbol <= END_OF_BLOCK) {
        setNextBit(bit);
        if (symbol == END_OF_BLOCK) return Status.Done;
        store<T>(output << alignof<T>(), symbol, OUTPUT);
        setNextSymbol(output + 1);
        continue;
      }
      length = leastLength(symbol) + lowBits(peek(bit), lengthExtraBits(symbol));
      bit += lengthExtraBits(symbol);
    }
    const decoded = decodeSymbol(DISTANCE_CODE, peek(bit)), symbol = decoded >> 4;
    bit += decoded & 15;
    if (symbol >= DISTANCE_SYMBOLS) return bit > endBit() ? Status.Starved : Status.BadDistance;
    const distance = leastDistance(symbol) + lowBits(peek(bit), distanceExtraBits(symbol));
    bit += distanceExtraBits(symbol);
    if (bit > endBit()) return Status.Starved;
    if (distance > output - first) return Status.TooFarBack;
    copyMatch<T>(output, distance, length);
    setNextBit(bit);
    setNextSymbol(output + length);
  }
}
