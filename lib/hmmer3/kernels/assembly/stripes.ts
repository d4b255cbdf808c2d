// Lays a value for each node out as vectors (Farrar 2007): lane z of vector q is node z · vectors + q.
//
// What is laid out comes from a profile: `match` has a row of nodes for each symbol, and `transitions` a row of seven
// moves for each node. `alphabet` has each code's symbol, and then each code's members as bits; both are words.

export const CODES: usize = 32;
export const MM = 0, MI = 1, MD = 2, IM = 3, II = 4, DM = 5, DD = 6, MOVES: usize = 7;

@inline export function symbolOf(alphabet: usize, code: usize): usize {
  return load<usize>(alphabet + 4 * code);
}

@inline export function membersOf(alphabet: usize, code: usize): u32 {
  return load<u32>(alphabet + 4 * (CODES + code));
}

/** Puts one in every `step` values into vectors that are `stride` values apart. Places past the last get `blank`. */
export function stripe<T>(
  to: usize, stride: usize, lanes: usize, vectors: usize, from: usize, step: usize, nodes: usize, blank: T,
): void {
  const laneBytes = sizeof<T>() * step * vectors, end = from + sizeof<T>() * step * nodes;
  for (let vector: usize = 0; vector < vectors; vector++, to += sizeof<T>() * stride, from += sizeof<T>() * step) {
    for (let at = to, source = from, last = to + sizeof<T>() * lanes; at < last; at += sizeof<T>()) {
      store<T>(at, source < end ? load<T>(source) : blank);
      source += laneBytes;
    }
  }
}

/** Puts a row of vectors for each code. */
export function stripeEmissions<T>(
  to: usize, lanes: usize, vectors: usize, match: usize, nodes: usize, alphabet: usize, blank: T,
): void {
  for (let code: usize = 0; code < CODES; code++, to += sizeof<T>() * lanes * vectors) {
    stripe<T>(to, lanes, lanes, vectors, match + sizeof<T>() * nodes * symbolOf(alphabet, code), 1, nodes, blank);
  }
}

/** Puts eight vectors for each q: the entry, then MM, IM, DM, MI, II, MD and DD, `gap` vectors after the entry's. */
export function stripeMoves<T>(
  to: usize, stride: usize, lanes: usize, vectors: usize, entry: usize, transitions: usize, nodes: usize, gap: usize,
  blank: T,
): void {
  stripe<T>(to, stride, lanes, vectors, entry, 1, nodes, blank);
  for (let place: usize = 0; place < MOVES; place++) {
    const from = transitions + sizeof<T>() * <usize>load<u8>(MOVE_ORDER + place);
    stripe<T>(to + sizeof<T>() * lanes * (1 + gap + place), stride, lanes, vectors, from, MOVES, nodes, blank);
  }
}

const MOVE_ORDER = memory.data<u8>([<u8>MM, <u8>IM, <u8>DM, <u8>MI, <u8>II, <u8>MD, <u8>DD]);
