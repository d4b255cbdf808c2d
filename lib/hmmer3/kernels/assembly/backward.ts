// Backward, and with it the posterior probabilities. With Y(k) the next row's M(k) · match(k, x_i+1):
//
//   M(k) = E · exit(k) + Y(k+1) · mm + I'(k) · mi + D(k+1) · md        I(k) = Y(k+1) · im + I'(k) · ii
//   D(k) = Y(k+1) · dm + D(k+1) · dd                                   B = Σ Y(k) · entry(k)
//   E = C · endToC + J · endToJ        C = C' · loop        J = N = J' · loop + B · leave
//
// Each row sums, as it makes Y, what D will be at the start of each lane, so the next row knows every lane's carry.
// Rows are divided as Forward divided them, so that a product of the two needs no factor of its own. A cell that
// underflowed in Forward is 0 here too: the posteriors are then those of the paths that Forward counted, and no cell
// can overflow. sixteen.ts has the layout.
import {
  across2, C, CARRY, CELL_BYTES, CELLS, DD, DM, down1, EARLIER_REACH, END_TO_C, END_TO_J, ENTRY, EXIT, flushedBy,
  flushedScalar, II, IM, INSERT, J, LEAVE, LOOP, MD, MI, MM, MOVES, NODE_BYTES, ONE, plus, product, REACH, RECORD_BYTES,
  rescale, RESCALE_ABOVE, STEPS_DOWN, times, TO_PROBABILITY, total, VECTOR,
} from './sixteen';

const BEGINNINGS = memory.data(64, 64);

/** Turns each lane's own D at its first node into the whole D that follows its last. */
@inline function spreadCarry(carry: usize, steps: usize, flushes: bool): void {
  const zero = f32x4.splat(0);
  let a = v128.load(carry), b = v128.load(carry, 16), c = v128.load(carry, 32), d = v128.load(carry, 48);
  a = down1(a, b);
  b = down1(b, c);
  c = down1(c, d);
  d = down1(d, zero);
  a = plus(a, product(down1(a, b), v128.load(steps), flushes));
  b = plus(b, product(down1(b, c), v128.load(steps, 16), flushes));
  c = plus(c, product(down1(c, d), v128.load(steps, 32), flushes));
  d = plus(d, product(down1(d, zero), v128.load(steps, 48), flushes));
  a = plus(a, product(across2(a, b), v128.load(steps, 64), flushes));
  b = plus(b, product(across2(b, c), v128.load(steps, 80), flushes));
  c = plus(c, product(across2(c, d), v128.load(steps, 96), flushes));
  d = plus(d, product(across2(d, zero), v128.load(steps, 112), flushes));
  a = plus(a, product(b, v128.load(steps, 128), flushes));
  b = plus(b, product(c, v128.load(steps, 144), flushes));
  c = plus(c, product(d, v128.load(steps, 160), flushes));
  v128.store(carry, plus(a, product(c, v128.load(steps, 192), flushes)));
  v128.store(carry, plus(b, product(d, v128.load(steps, 208), flushes)), 16);
  v128.store(carry, c, 32);
  v128.store(carry, d, 48);
}

/** Replaces Forward's cell, which is 0 or at least LEAST, by its posterior. Returns the value to go on with. */
@inline function toPosterior(cell: usize, backward: v128, toProbability: v128): v128 {
  const forward = v128.load(cell);
  const kept = flushedBy(backward, i32x4.min_s(backward, forward));
  v128.store(cell, times(product(forward, kept, true), toProbability));
  return kept;
}

@inline function fillRow(
  table: usize, vectors: usize, state: usize, matches: usize, ending: v128, row: usize, keeps: bool,
): void {
  const zero = f32x4.splat(0);
  const last = vectors - 1, toProbability = f32x4.splat(<f32>load<f64>(state, TO_PROBABILITY));
  let laterOld = zero, laterNew = zero;
  for (let quarter: isize = VECTOR - 16; quarter >= 0; quarter -= 16) {
    const first = state + CELLS + quarter, lastMoves = table + MOVES + quarter + NODE_BYTES * last;
    let moves = lastMoves, match = matches + quarter + VECTOR * last, kept = row + quarter + CELL_BYTES * last;
    let cell = first + CELL_BYTES * last;
    let after = down1(v128.load(first), laterOld), deleted = v128.load(state + quarter, CARRY);
    let beginning = zero, reaching = zero, emitted = zero;
    do {
      const inserting = v128.load(cell, INSERT);
      const emitting = plus(times(after, v128.load(moves, MM)), times(inserting, v128.load(moves, MI)));
      let matched = plus(plus(emitting, times(deleted, v128.load(moves, MD))), times(ending, v128.load(moves, EXIT)));
      let inserted = plus(times(after, v128.load(moves, IM)), times(inserting, v128.load(moves, II)));
      deleted = plus(times(after, v128.load(moves, DM)), times(deleted, v128.load(moves, DD)));
      if (keeps) {
        matched = toPosterior(kept, matched, toProbability);
        inserted = toPosterior(kept + INSERT, inserted, toProbability);
        kept -= CELL_BYTES;
      }
      after = v128.load(cell);
      v128.store(cell, emitted = times(matched, v128.load(match)));
      v128.store(cell, inserted, INSERT);
      beginning = plus(beginning, times(emitted, v128.load(moves, ENTRY)));
      reaching = plus(reaching, times(emitted, v128.load(moves, EARLIER_REACH)));
      moves -= NODE_BYTES;
      match -= VECTOR;
    } while ((cell -= CELL_BYTES) >= first);
    v128.store(state + quarter, plus(reaching, times(down1(emitted, laterNew), v128.load(lastMoves, REACH))), CARRY);
    v128.store(BEGINNINGS + quarter, beginning);
    laterOld = after;
    laterNew = emitted;
  }
}

/**
 * Takes `state` back over `count` residues, which Forward has just covered. A row's record becomes the probabilities
 * that a domain begins at its residue, that one ends there, that N emits it, and that J or C does. Unless `matrix` is
 * 0, its cells become the probabilities that they emit the residue.
 */
function fillRows(
  table: usize, vectors: usize, state: usize, residues: usize, count: usize, records: usize, matrix: usize,
): void {
  const loop = load<f64>(state, LOOP), leave = load<f64>(state, LEAVE);
  const endToC = load<f64>(state, END_TO_C), endToJ = load<f64>(state, END_TO_J);
  const toProbability = load<f64>(state, TO_PROBABILITY);
  let joining = load<f64>(state, J), closing = load<f64>(state, C);
  for (let at = count; at-- > 0;) {
    const record = records + RECORD_BYTES * at;
    const opened = <f64>load<f32>(record), joined = <f64>load<f32>(record, 4), closed = <f64>load<f32>(record, 8);
    const ended = load<f32>(record, 12);
    if (ended > RESCALE_ABOVE * ONE) {
      const factor = ONE / ended;
      rescale(state, vectors, factor);
      joining *= factor;
      closing = flushedScalar(closing * factor);
    }
    const ending = closing * endToC + joining * endToJ;
    const matches = table + MOVES + (NODE_BYTES + VECTOR * <usize>load<u8>(residues + at)) * vectors;
    const endings = f32x4.splat(<f32>ending);
    if (matrix) fillRow(table, vectors, state, matches, endings, matrix + at * CELL_BYTES * vectors, true);
    else fillRow(table, vectors, state, matches, endings, 0, false);
    spreadCarry(state + CARRY, table + STEPS_DOWN, matrix != 0);

    const entering = total(BEGINNINGS) * leave;
    joining *= loop;
    closing *= loop;
    store<f32>(record, <f32>((opened + joined) * entering * toProbability));
    store<f32>(record, <f32>(ended * ending * toProbability), 4);
    store<f32>(record, <f32>(opened * joining * toProbability), 8);
    store<f32>(record, <f32>((joined * joining + closed * closing) * toProbability), 12);
    joining += entering;
  }
  store<f64>(state, joining, J);
  store<f64>(state, closing, C);
}

/** For one target and, if `matrix` is 0, for another of no more rows. The add-on is quicker with two at a time. */
export function backward(
  table: usize, vectors: usize, matrix: usize, state: usize, residues: usize, count: usize, records: usize,
  otherState: usize, otherResidues: usize, otherCount: usize, otherRecords: usize,
): void {
  fillRows(table, vectors, state, residues, count, records, matrix);
  if (otherCount > 0) fillRows(table, vectors, otherState, otherResidues, otherCount, otherRecords, 0);
}
