// Forward: the sum of the odds of all paths. A row keeps what each node hands to the next row:
//
//   M(k)      = (B · entry(k) + onward'(k−1)) · match(k, x_i)
//   onward(k) = M(k) · mm + insert'(k) · im + D(k) · dm        insert(k) = M(k) · mi + insert'(k) · ii
//   D(k+1)    = M(k) · md + D(k) · dd                          E = Σ M(k) · exit(k)
//   N = N' · loop      J = J' · loop + E · endToJ      C = C' · loop + E · endToC      B = (N + J) · leave
//
// A row follows deletes only within each lane. What leaves the lanes is summed into each later lane's carry, which the
// next row adds in as it goes. sixteen.ts has the layout.
import {
  across2, C, CARRY, CELL_BYTES, CELLS, DD, DM, END_TO_C, END_TO_J, ENTRY, EXIT, flushed, flushedScalar, II, IM, INSERT,
  J, LEAVE, LOOP, MD, MI, MM, MOVES, N, NODE_BYTES, ONE, plus, product, REACH, RECORD_BYTES, rescale, RESCALE_ABOVE,
  STEPS_UP, times, total, up1, VECTOR,
} from './sixteen';

const ENDINGS = memory.data(64, 64);

/** Turns what leaves each lane into what enters it. */
@inline function spreadCarry(carry: usize, steps: usize, flushes: bool): void {
  const zero = f32x4.splat(0);
  let a = v128.load(carry), b = v128.load(carry, 16), c = v128.load(carry, 32), d = v128.load(carry, 48);
  d = up1(c, d);
  c = up1(b, c);
  b = up1(a, b);
  a = up1(zero, a);
  d = plus(d, product(up1(c, d), v128.load(steps, 48), flushes));
  c = plus(c, product(up1(b, c), v128.load(steps, 32), flushes));
  b = plus(b, product(up1(a, b), v128.load(steps, 16), flushes));
  a = plus(a, product(up1(zero, a), v128.load(steps), flushes));
  d = plus(d, product(across2(c, d), v128.load(steps, 112), flushes));
  c = plus(c, product(across2(b, c), v128.load(steps, 96), flushes));
  b = plus(b, product(across2(a, b), v128.load(steps, 80), flushes));
  a = plus(a, product(across2(zero, a), v128.load(steps, 64), flushes));
  d = plus(d, product(c, v128.load(steps, 176), flushes));
  c = plus(c, product(b, v128.load(steps, 160), flushes));
  b = plus(b, product(a, v128.load(steps, 144), flushes));
  v128.store(carry, a);
  v128.store(carry, b, 16);
  v128.store(carry, plus(c, product(a, v128.load(steps, 224), flushes)), 32);
  v128.store(carry, plus(d, product(b, v128.load(steps, 240), flushes)), 48);
}

@inline function fillRow(
  table: usize, vectors: usize, state: usize, matches: usize, begin: v128, row: usize, keeps: bool,
): void {
  const bytes = CELL_BYTES * vectors;
  let earlier = f32x4.splat(0);
  for (let quarter: usize = 0; quarter < VECTOR; quarter += 16) {
    let moves = table + MOVES + quarter, match = matches + quarter, kept = row + quarter;
    let cell = state + CELLS + quarter;
    const end = cell + bytes;
    const carry = v128.load(state + quarter, CARRY);
    const last = plus(v128.load(end - CELL_BYTES), times(carry, v128.load(moves + NODE_BYTES * (vectors - 1), REACH)));
    let before = up1(earlier, last), deleted = f32x4.splat(0), ending = deleted;
    earlier = last;
    do {
      let matched = times(plus(times(begin, v128.load(moves, ENTRY)), before), v128.load(match));
      let inserted = v128.load(cell, INSERT);
      if (keeps) {
        v128.store(kept, matched = flushed(matched));
        v128.store(kept, inserted = flushed(inserted), INSERT);
        kept += CELL_BYTES;
      }
      before = plus(v128.load(cell), times(carry, v128.load(moves, REACH)));
      const emitting = plus(times(matched, v128.load(moves, MM)), times(inserted, v128.load(moves, IM)));
      v128.store(cell, plus(emitting, times(deleted, v128.load(moves, DM))));
      v128.store(cell, plus(times(matched, v128.load(moves, MI)), times(inserted, v128.load(moves, II))), INSERT);
      deleted = plus(times(matched, v128.load(moves, MD)), times(deleted, v128.load(moves, DD)));
      ending = plus(ending, times(matched, v128.load(moves, EXIT)));
      moves += NODE_BYTES;
      match += VECTOR;
    } while ((cell += CELL_BYTES) < end);
    v128.store(state + quarter, deleted, CARRY);
    v128.store(ENDINGS + quarter, ending);
  }
}

/**
 * Advances `state` by `count` residues. A row's record gets N, J and C as they were before it, and its E before any
 * rescaling. Unless `matrix` is 0, it gets each row's match and insert cells, likewise before rescaling.
 */
function fillRows(
  table: usize, vectors: usize, state: usize, residues: usize, count: usize, records: usize, matrix: usize,
): void {
  const loop = load<f64>(state, LOOP), leave = load<f64>(state, LEAVE);
  const endToC = load<f64>(state, END_TO_C), endToJ = load<f64>(state, END_TO_J);
  let opening = load<f64>(state, N), joining = load<f64>(state, J), closing = load<f64>(state, C);
  for (let at: usize = 0; at < count; at++) {
    const matches = table + MOVES + (NODE_BYTES + VECTOR * <usize>load<u8>(residues + at)) * vectors;
    const begin = f32x4.splat(<f32>((opening + joining) * leave));
    if (matrix) fillRow(table, vectors, state, matches, begin, matrix + at * CELL_BYTES * vectors, true);
    else fillRow(table, vectors, state, matches, begin, 0, false);
    spreadCarry(state + CARRY, table + STEPS_UP, matrix != 0);

    const ending = total(ENDINGS), record = records + RECORD_BYTES * at;
    store<f32>(record, <f32>opening);
    store<f32>(record, <f32>joining, 4);
    store<f32>(record, <f32>closing, 8);
    store<f32>(record, ending, 12);
    opening *= loop;
    joining = joining * loop + ending * endToJ;
    closing = closing * loop + ending * endToC;
    if (ending > RESCALE_ABOVE * ONE) {
      const factor = ONE / ending;
      rescale(state, vectors, factor);
      opening = flushedScalar(opening * factor);
      joining *= factor;
      closing *= factor;
    }
  }
  store<f64>(state, opening, N);
  store<f64>(state, joining, J);
  store<f64>(state, closing, C);
}

/** For one target and, if `matrix` is 0, for another of no more rows. The add-on is quicker with two at a time. */
export function forward(
  table: usize, vectors: usize, matrix: usize, state: usize, residues: usize, count: usize, records: usize,
  otherState: usize, otherResidues: usize, otherCount: usize, otherRecords: usize,
): void {
  fillRows(table, vectors, state, residues, count, records, matrix);
  if (otherCount > 0) fillRows(table, vectors, otherState, otherResidues, otherCount, otherRecords, 0);
}

/** Adds the logarithms of the rows' divisors to `sum`, in single precision if it `rounds`. */
export function addDivisors(sum: f64, records: usize, count: usize, rounds: bool): f64 {
  for (let record = records; record < records + RECORD_BYTES * count; record += RECORD_BYTES) {
    if (load<f32>(record, 12) <= RESCALE_ABOVE * ONE) continue;
    sum += Math.log(load<f32>(record, 12) / ONE);
    if (rounds) sum = <f32>sum;
  }
  return sum;
}
