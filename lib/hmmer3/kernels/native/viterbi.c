// The Viterbi filter.
#include "memory.h"

#define ZERO 12000
#define HALF 500

typedef Vector __attribute__((aligned(1))) Words;
typedef struct { Words entry, mm, im, dm, mi, ii, md, dd; } Moves;
typedef struct { Words onward, insert; } Cell;

/** Returns what leaves each lane. */
static Vector follow_carry(const Moves *moves, Cell *cells, size_t vectors, Vector carry) {
  for (size_t at = 0; at < vectors; at++) {
    cells[at].onward = max_i16(cells[at].onward, add_i16(carry, moves[at].dm));
    carry = add_i16(carry, moves[at].dd);
  }
  return carry;
}

static int best_match(
  const Words *table, size_t vectors, int leave, const uint8_t *residues, size_t count, Cell *cells
) {
  const Vector lowest = splat_i16(INT16_MIN), limits = table[0];
  const Moves *const moves = (const Moves *)(table + 1);
  const Words *const matches = (const Words *)(moves + vectors);
  for (size_t at = 0; at < vectors; at++) cells[at].onward = cells[at].insert = lowest;
  Vector best = lowest, carry = lowest, last = lowest;
  Vector begin = splat_i16((int16_t)(ZERO + leave)), changes_begin = splat_i16(ZERO + HALF);

  for (size_t row = 0; row < count; row++) {
    const Words *const match = matches + code_of(residues[row]) * vectors;
    Vector before = shift_up(last, lowest, 2), deleted = lowest;
    for (size_t at = 0; at < vectors; at++) {
      const Moves *const node = moves + at;
      const Vector matched = add_i16(max_i16(before, add_i16(begin, node->entry)), match[at]);
      const Vector inserted = cells[at].insert, dm = node->dm, dd = node->dd;
      best = max_i16(best, matched);
      before = max_i16(cells[at].onward, add_i16(carry, dm));
      carry = add_i16(carry, dd);
      last = max_i16(max_i16(add_i16(inserted, node->im), add_i16(deleted, dm)), add_i16(matched, node->mm));
      cells[at].onward = last;
      cells[at].insert = max_i16(add_i16(matched, node->mi), add_i16(inserted, node->ii));
      deleted = max_i16(add_i16(matched, node->md), add_i16(deleted, dd));
    }
    if (any_greater_i16(best, changes_begin)) {
      const int16_t top = greatest_i16(best);
      if (top == INT16_MAX) return top;
      changes_begin = splat_i16(top);
      begin = splat_i16((int16_t)(top - HALF + leave));
    }
    carry = shift_up(deleted, lowest, 2);
    // Whatever the table holds, a carry has left the last lane after this many rounds.
    for (int lane = 1; lane < VECTOR_BYTES / 2 && any_greater_i16(carry, add_i16(begin, limits)); lane++) {
      const Vector leaving = follow_carry(moves, cells, vectors, carry);
      carry = shift_up(leaving, lowest, 2);
      last = cells[vectors - 1].onward;
    }
  }
  return greatest_i16(best);
}

KERNEL(hmmer3_viterbi, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { TABLE = 1, VECTORS, LEAVE, START, END, CELLS };
  const size_t vectors = arguments[VECTORS].whole, start = arguments[START].whole, end = arguments[END].whole;
  const double leave = arguments[LEAVE].number;
  REQUIRE(vectors >= 1 && vectors <= MOST_VECTORS && leave >= INT16_MIN && leave <= 0);
  REQUIRE(HOLDS(TABLE, VECTOR_BYTES + vectors * (sizeof(Moves) + CODES * VECTOR_BYTES)));
  REQUIRE(start <= end && HOLDS(END, 0) && HOLDS(CELLS, vectors * sizeof(Cell)));
  return answer(best_match(AT(TABLE), vectors, (int)leave, AT(START), end - start, AT(CELLS)));
}
