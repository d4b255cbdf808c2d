// One step of the folded recurrence (../folding.ts), which every Viterbi kernel here is made of.
// `size` is the bytes of a lane, 2 or 4, and is always a constant.
#pragma once
#include "filter.h"

/** The parameters of a best-domain table. A row is counted in vectors if it is striped, and otherwise in nodes. */
enum { ROW_LENGTH, FIRST_ENTRY, WING_ENTRY, IS_LOCAL };

INLINE Vector splat(int32_t value, int size) { return size == 2 ? splat_i16(value) : splat_i32(value); }
INLINE Vector lowest(int size) { return splat(size == 2 ? INT16_MIN : -(1 << 30), size); }
INLINE Vector add(Vector a, Vector b, int size) { return size == 2 ? add_i16(a, b) : add_i32(a, b); }
INLINE Vector larger(Vector a, Vector b, int size) { return size == 2 ? max_i16(a, b) : max_i32(a, b); }

/** The constants of a node, or of a vector of nodes. */
typedef struct {
  Vector open_insert, open_delete, entry, exit;
} Moves;

/** What a row remembers of a node: X and P of ../folding.ts. */
typedef struct {
  Vector reached, inserting;
} Cell;

/** The same in memory, where it may lie off a vector's boundary. */
typedef struct {
  uint8_t reached[VECTOR_BYTES], inserting[VECTOR_BYTES];
} StoredCell;

/** In a striped table, the scores of one symbol at a vector of nodes. */
typedef struct {
  uint8_t match[VECTOR_BYTES], insert[VECTOR_BYTES];
} Emissions;

/** What runs along a row: X of the node before in the row above, D, and for a local model the best exit. */
typedef struct {
  Vector diagonal, deletion, best;
} Front;

INLINE Vector matched(const Front *front, Vector emission, Moves moves, bool local, int size) {
  return add(local ? larger(front->diagonal, moves.entry, size) : front->diagonal, emission, size);
}

/** The rest of `step`, once M is known. */
INLINE Cell finish_step(Front *front, Cell above, Vector match, Vector insert, Moves moves, bool local, int size) {
  insert = add(above.inserting, insert, size);
  const Cell cell = {
    larger(larger(insert, front->deletion, size), match, size),
    larger(add(match, moves.open_insert, size), insert, size),
  };
  front->diagonal = above.reached;
  front->deletion = larger(front->deletion, add(match, moves.open_delete, size), size);
  if (local) front->best = larger(front->best, add(match, moves.exit, size), size);
  return cell;
}

/** Takes a row one node further: from the cell above and the residue's two emissions, gives the cell. */
INLINE Cell step(Front *front, Cell above, Vector match, Vector insert, Moves moves, bool local, int size) {
  return finish_step(front, above, matched(front, match, moves, local, size), insert, moves, local, size);
}
