// The Viterbi filter of a long target.
#include "memory.h"

#define ZERO 12000
#define HALF 500
#define LANES (VECTOR_BYTES / 2)

typedef Vector __attribute__((aligned(1))) Words;
typedef struct { Words entry, mm, im, dm, mi, ii, md, dd; } Moves;
typedef struct { Words onward, insert, match; } Cell;
typedef struct __attribute__((packed)) { int32_t best, count, nodes[]; } Seed;

static void list_nodes(const Cell *cells, size_t vectors, int16_t score, Seed *seed) {
  int32_t count = 0;
  for (size_t at = 0; at < vectors; at++) {
    if (score > INT16_MIN && !any_greater_i16(cells[at].match, splat_i16((int16_t)(score - 1)))) continue;
    int16_t lanes[LANES];
    store(lanes, cells[at].match);
    for (size_t lane = 0; lane < LANES; lane++) {
      if (lanes[lane] == score) seed->nodes[count++] = (int32_t)(lane * vectors + at);
    }
  }
  seed->count = count;
}

/** Returns the number of rows before the seed's. */
static size_t next_seed(
  const Words *table, size_t vectors, int leave, int threshold, const uint8_t *residues, size_t count, Cell *cells,
  Seed *seed
) {
  const Vector lowest = splat_i16(INT16_MIN);
  const Moves *const moves = (const Moves *)(table + 1);
  const Words *const matches = (const Words *)(moves + vectors);
  for (size_t at = 0; at < vectors; at++) cells[at].onward = cells[at].insert = lowest;
  int best = seed->best > ZERO + HALF && seed->best < INT16_MAX ? seed->best : ZERO + HALF;
  Vector carry = lowest, last = lowest;
  size_t row = 0;

  for (; row < count; row++) {
    const Words *const match = matches + code_of(residues[row]) * vectors;
    const Vector begin = splat_i16((int16_t)(best - HALF + leave));
    Vector before = shift_up(last, lowest, 2), deleted = lowest, ending = lowest;
    for (size_t at = 0; at < vectors; at++) {
      const Moves *const node = moves + at;
      const Vector matched = add_i16(max_i16(before, add_i16(begin, node->entry)), match[at]);
      const Vector inserted = cells[at].insert, dm = node->dm, dd = node->dd;
      before = max_i16(cells[at].onward, add_i16(carry, dm));
      last = max_i16(max_i16(add_i16(inserted, node->im), add_i16(deleted, dm)), add_i16(matched, node->mm));
      cells[at] = (Cell){ last, max_i16(add_i16(matched, node->mi), add_i16(inserted, node->ii)), matched };
      ending = max_i16(ending, matched);
      carry = add_i16(carry, dd);
      deleted = max_i16(add_i16(matched, node->md), add_i16(deleted, dd));
    }
    const int uneventful = best < threshold ? best : threshold - 1;
    if (uneventful < INT16_MIN || any_greater_i16(ending, splat_i16((int16_t)uneventful))) {
      const int16_t top = greatest_i16(ending);
      if (top >= threshold) {
        list_nodes(cells, vectors, top, seed);
        break;
      }
      best = top;
    }
    carry = shift_up(deleted, lowest, 2);
    // Whatever the table holds, a carry has left the last lane after this many rounds.
    for (int lane = 1; lane < LANES && any_greater_i16(carry, add_i16(begin, table[0])); lane++) {
      for (size_t at = 0; at < vectors; at++) {
        cells[at].onward = last = max_i16(cells[at].onward, add_i16(carry, moves[at].dm));
        carry = add_i16(carry, moves[at].dd);
      }
      carry = shift_up(carry, lowest, 2);
    }
  }
  seed->best = best;
  return row;
}

KERNEL(hmmer3_nextViterbiSeed, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { TABLE = 1, VECTORS, LEAVE, THRESHOLD, START, END, CELLS, SEED };
  const size_t vectors = arguments[VECTORS].whole, start = arguments[START].whole, end = arguments[END].whole;
  const double leave = arguments[LEAVE].number, threshold = arguments[THRESHOLD].number;
  REQUIRE(vectors >= 1 && vectors <= MOST_VECTORS && leave >= INT16_MIN && leave <= 0);
  REQUIRE(threshold >= INT16_MIN && threshold <= INT16_MAX && start <= end && HOLDS(END, 0));
  REQUIRE(HOLDS(TABLE, VECTOR_BYTES + vectors * (sizeof(Moves) + CODES * VECTOR_BYTES)));
  REQUIRE(HOLDS(CELLS, vectors * sizeof(Cell)) && HOLDS(SEED, sizeof(Seed) + 4 * LANES * vectors));
  const size_t rows = next_seed(
    AT(TABLE), vectors, (int)leave, (int)threshold, AT(START), end - start, AT(CELLS), AT(SEED));
  return answer((double)(start + rows));
}
