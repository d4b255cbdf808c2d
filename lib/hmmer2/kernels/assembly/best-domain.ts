// The score of each sequence's best single domain: bounded from above in saturating 16-bit lanes, or to within
// a few thousandths of a bit in 32-bit lanes.
//
// The recurrence is that of ../folding.ts, with B fixed at 0.
//
// Layout (Farrar 2007): with Q vectors a row, lane j of vector q holds node j·Q + q. D runs down each lane on
// its own. What it inherits from earlier lanes, the carry, is one prefix maximum at the end of the row, and joins
// X when the next row reads it. A row cannot start before that, so two sequences go through side by side, in two
// slots, and each fills the other's wait. A slot takes the next sequence when its own ends.
//
// A global model enters and leaves through its wings, which are runs of deletes: the entry is then the value
// that D starts from, and the exit is the value it ends with. A local model pays three more operations a vector.
// ../viterbi-bound-table.ts makes the 16-bit tables and shows why the result is a bound; ../domain-table.ts
// makes the 32-bit ones.
import {
  add, larger, lowestOf, maximumOfEarlierLanes, maximumOfLanes, shiftOneLane,
} from '../../../simd/assembly/lanes';
import { parameter, SPAN_BYTES, symbolAt, TABLE_HEAD_BYTES } from './spans';

const VECTORS = 0, FIRST_ENTRY = 1, WING_ENTRY = 2, IS_LOCAL = 3;
/** Per vector of nodes: the row's X and P for each slot, then the model's constants. */
const X = 0, P = 16, SLOT_BYTES = 32, OPEN_INSERT = 64, OPEN_DELETE = 80, ENTRY = 96, EXIT = 112;
const NODE_BYTES: usize = 128;
/** Per symbol and vector of nodes. */
const MATCH = 0, INSERT = 16;
const EMISSION_BYTES: usize = 32;
/** Per slot, between bands: the last row's carry, and the best exit so far in each lane. */
const CARRY = 0, BEST = 16;
const slots = memory.data(2 * SLOT_BYTES, 16);

/** Replaces one vector of a slot's X and P by those of the new row. */
@inline function update<Lane>(
  node: usize, second: bool, match: v128, emitted: v128, opening: v128, deletion: v128,
): void {
  const insert = add<Lane>(second ? v128.load(node, SLOT_BYTES + P) : v128.load(node, P), emitted);
  const reached = larger<Lane>(larger<Lane>(match, insert), deletion);
  const inserting = larger<Lane>(add<Lane>(match, opening), insert);
  if (second) {
    v128.store(node, reached, SLOT_BYTES + X);
    v128.store(node, inserting, SLOT_BYTES + P);
  } else {
    v128.store(node, reached, X);
    v128.store(node, inserting, P);
  }
}

/** Takes the first slot, and the second if `paired`, through `rows` residues from `a` and from `b`. */
@inline function filter<Lane>(table: usize, a: usize, b: usize, rows: usize, paired: bool, local: bool): void {
  const wing = v128.splat<Lane>(<Lane>parameter(table, WING_ENTRY));
  const first = v128.splat<Lane>(<Lane>parameter(table, FIRST_ENTRY));
  const nodesStart = table + TABLE_HEAD_BYTES;
  const lastNode = nodesStart + (parameter(table, VECTORS) - 1) * NODE_BYTES;
  const emissions = lastNode + NODE_BYTES;
  const symbolBytes = parameter(table, VECTORS) * EMISSION_BYTES;
  let carryA = v128.load(slots, CARRY), carryB = v128.load(slots, SLOT_BYTES + CARRY);
  let bestA = v128.load(slots, BEST), bestB = v128.load(slots, SLOT_BYTES + BEST);

  const end = a + rows;
  do {
    let emissionA = emissions + symbolAt(table, a) * symbolBytes;
    let emissionB = paired ? emissions + symbolAt(table, b) * symbolBytes : 0;
    let diagonalA = shiftOneLane<Lane>(larger<Lane>(v128.load(lastNode, X), carryA), first);
    let diagonalB = shiftOneLane<Lane>(larger<Lane>(v128.load(lastNode, SLOT_BYTES + X), carryB), first);
    let deletionA = wing, deletionB = wing;
    let node = nodesStart;
    do {
      const openInsert = v128.load(node, OPEN_INSERT), openDelete = v128.load(node, OPEN_DELETE);
      const entry = local ? v128.load(node, ENTRY) : wing, exit = local ? v128.load(node, EXIT) : wing;

      const matchA = add<Lane>(local ? larger<Lane>(diagonalA, entry) : diagonalA, v128.load(emissionA, MATCH));
      diagonalA = larger<Lane>(v128.load(node, X), carryA);
      update<Lane>(node, false, matchA, v128.load(emissionA, INSERT), openInsert, deletionA);
      deletionA = larger<Lane>(deletionA, add<Lane>(matchA, openDelete));
      if (local) bestA = larger<Lane>(bestA, add<Lane>(matchA, exit));

      if (paired) {
        const matchB = add<Lane>(local ? larger<Lane>(diagonalB, entry) : diagonalB, v128.load(emissionB, MATCH));
        diagonalB = larger<Lane>(v128.load(node, SLOT_BYTES + X), carryB);
        update<Lane>(node, true, matchB, v128.load(emissionB, INSERT), openInsert, deletionB);
        deletionB = larger<Lane>(deletionB, add<Lane>(matchB, openDelete));
        if (local) bestB = larger<Lane>(bestB, add<Lane>(matchB, exit));
      }
      emissionA += EMISSION_BYTES;
      emissionB += EMISSION_BYTES;
      node += NODE_BYTES;
    } while (node <= lastNode);
    if (!local) bestA = larger<Lane>(bestA, deletionA);
    if (!local && paired) bestB = larger<Lane>(bestB, deletionB);
    carryA = maximumOfEarlierLanes<Lane>(deletionA, wing);
    if (paired) carryB = maximumOfEarlierLanes<Lane>(deletionB, wing);
    b++;
  } while (++a < end);
  v128.store(slots, carryA, CARRY);
  v128.store(slots, bestA, BEST);
  v128.store(slots, carryB, SLOT_BYTES + CARRY);
  v128.store(slots, bestB, SLOT_BYTES + BEST);
}

@inline function filterAny<Lane>(table: usize, a: usize, b: usize, rows: usize, paired: bool): void {
  // Each call is compiled with its flags constant.
  if (paired && parameter(table, IS_LOCAL)) filter<Lane>(table, a, b, rows, true, true);
  else if (paired) filter<Lane>(table, a, b, rows, true, false);
  else if (parameter(table, IS_LOCAL)) filter<Lane>(table, a, 0, rows, false, true);
  else filter<Lane>(table, a, 0, rows, false, false);
}

export function advanceSlots(table: usize, a: usize, b: usize, rows: usize, paired: bool, wide: bool): void {
  if (rows == 0) return;
  if (wide) filterAny<i32>(table, a, b, rows, paired);
  else filterAny<i16>(table, a, b, rows, paired);
}

/** Sets the slot at this byte offset to the row before a first residue. */
function clearSlot<Lane>(table: usize, slot: usize): void {
  const lowest = lowestOf<Lane>();
  for (let vector: usize = 0; vector < parameter(table, VECTORS); vector++) {
    v128.store(table + TABLE_HEAD_BYTES + vector * NODE_BYTES + slot, lowest, X);
    v128.store(table + TABLE_HEAD_BYTES + vector * NODE_BYTES + slot, lowest, P);
  }
  v128.store(slots + slot, v128.splat<Lane>(<Lane>parameter(table, WING_ENTRY)), CARRY);
  v128.store(slots + slot, lowest, BEST);
}

function moveSecondSlotToFirst(table: usize): void {
  for (let vector: usize = 0; vector < parameter(table, VECTORS); vector++) {
    const cells = table + TABLE_HEAD_BYTES + vector * NODE_BYTES;
    v128.store(cells, v128.load(cells, SLOT_BYTES + X), X);
    v128.store(cells, v128.load(cells, SLOT_BYTES + P), P);
  }
  memory.copy(slots, slots + SLOT_BYTES, SLOT_BYTES);
}

/** The first slot holds the sequence that is under way, and each further one comes into the second. */
function filterAll<Lane>(table: usize, spans: usize, count: usize): void {
  if (count == 0) return;
  let current = spans;
  let a = load<u32>(current), endA = load<u32>(current, 4);
  clearSlot<Lane>(table, 0);
  for (let next = spans + SPAN_BYTES; next < spans + SPAN_BYTES * count; next += SPAN_BYTES) {
    const b = load<u32>(next), endB = load<u32>(next, 4);
    const rows = min(endA - a, endB - b);
    clearSlot<Lane>(table, SLOT_BYTES);
    advanceSlots(table, a, b, rows, true, sizeof<Lane>() == 4);
    a += rows;
    if (b + rows == endB) {
      store<f64>(next, maximumOfLanes<Lane>(v128.load(slots, SLOT_BYTES + BEST)));
    } else {
      store<f64>(current, maximumOfLanes<Lane>(v128.load(slots, BEST)));
      moveSecondSlotToFirst(table);
      current = next;
      a = b + rows;
      endA = endB;
    }
  }
  advanceSlots(table, a, 0, endA - a, false, sizeof<Lane>() == 4);
  store<f64>(current, maximumOfLanes<Lane>(v128.load(slots, BEST)));
}

export function viterbiBounds(table: usize, spans: usize, count: usize): void {
  filterAll<i16>(table, spans, count);
}

export function bestDomains(table: usize, spans: usize, count: usize): void {
  filterAll<i32>(table, spans, count);
}
