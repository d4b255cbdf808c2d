// Whether a target may pass the Viterbi filter. A short model's row stays in registers.
#include "memory.h"

#define LANES (VECTOR_BYTES / 2)
#define HELD_VECTORS (VECTOR_BYTES == 64 ? 12 : 5)

typedef Vector __attribute__((aligned(1))) Words;
typedef struct { Words entry, exit, open_insert, extend, open_delete; } Moves;
typedef struct { Words across, limits, lowest_insert; Moves moves[]; } Table;
typedef struct { Words onward, insert; } Cell;

typedef struct {
  const Table *table;
  const uint8_t *residues;
  size_t count;
  int repays, enough;
} Run;

/** What runs along a row. */
typedef struct { Vector before, deleted, best; } Front;

INLINE Vector wrapping_add(Vector a, Vector b) { return WIDE(add_epi16)(a, b); }

INLINE void step(Front *front, Cell *cell, const Moves *node, Vector match, Vector carry) {
  Vector matched = wrapping_add(max_i16(front->before, node->entry), match), inserted = cell->insert;
  front->before = max_i16(cell->onward, carry);
  PIN(matched);
  PIN(front->before);
  Vector onward = max_i16(max_i16(inserted, front->deleted), matched);
  PIN(onward);
  inserted = max_i16(wrapping_add(matched, node->open_insert), wrapping_add(inserted, node->extend));
  front->deleted = max_i16(front->deleted, wrapping_add(matched, node->open_delete));
  front->best = max_i16(front->best, wrapping_add(matched, node->exit));
  PIN(inserted);
  PIN(front->best);
  *cell = (Cell){ onward, inserted };
}

/** With `is_held`, the number of vectors is a constant. */
#define FOR_EACH_VECTOR(statement) \
  if (is_held) { UNROLLED for (size_t at = 0; at < vectors; at++) statement; } \
  else { for (size_t at = 0; at < vectors; at++) statement; }

INLINE bool may_reach(Run run, Cell *cells, size_t vectors, bool is_held) {
  const Table *table = run.table;
  const Words *const matches = (const Words *)(table->moves + vectors);
  const Vector lowest = splat_i16(INT16_MIN);
  const Vector stop = splat_i16((int16_t)(run.repays < run.enough ? run.repays : run.enough - 1));
  Vector carry = lowest;
  FOR_EACH_VECTOR(cells[at] = ((Cell){ lowest, table->lowest_insert }))
  for (size_t row = 0; row < run.count; row++) {
    const Words *match = matches + code_of(run.residues[row]) * vectors;
    // The moves are to be read where they lie, and not copied to registers that the cells need.
    __asm__ volatile("" : "+r"(match), "+r"(table));
    const Vector last = max_i16(cells[vectors - 1].onward, carry);
    Front front = { shift_up(last, lowest, 2), lowest, lowest };
    FOR_EACH_VECTOR(step(&front, cells + at, table->moves + at, match[at], carry))

    if (__builtin_expect(any_greater_i16(front.best, stop), false)) {
      const int top = greatest_i16(front.best);
      if (top >= run.enough) return true;
      run.enough -= top - run.repays;
      const Vector fall = splat_i16((int16_t)(run.repays - top));
      front.deleted = add_i16(front.deleted, fall);
      FOR_EACH_VECTOR(cells[at] = ((Cell){
        add_i16(cells[at].onward, fall), max_i16(add_i16(cells[at].insert, fall), table->lowest_insert) }))
    }
    Vector leaving = add_i16(front.deleted, table->across), entering = carry = shift_up(leaving, lowest, 2);
    for (int lane = 1; lane < LANES && any_greater_i16(entering, table->limits); lane++) {
      leaving = add_i16(entering, table->across);
      entering = shift_up(leaving, lowest, 2);
      carry = max_i16(carry, entering);
    }
  }
  return false;
}

INLINE bool may_reach_held(Run run, size_t vectors) {
  Cell cells[HELD_VECTORS];
  return vectors <= HELD_VECTORS && may_reach(run, cells, vectors, true);
}

KERNEL(hmmer3_viterbiMayReach, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { TABLE = 1, VECTORS, REPAYS, ENOUGH, START, END, CELLS };
  const size_t vectors = arguments[VECTORS].whole, start = arguments[START].whole, end = arguments[END].whole;
  const double repays = arguments[REPAYS].number, enough = arguments[ENOUGH].number;
  REQUIRE(vectors >= 1 && vectors <= MOST_VECTORS && start <= end && HOLDS(END, 0));
  REQUIRE(repays >= INT16_MIN && repays <= INT16_MAX && enough > INT16_MIN && enough <= INT16_MAX);
  REQUIRE(HOLDS(TABLE, sizeof(Table) + vectors * (sizeof(Moves) + CODES * VECTOR_BYTES)));
  REQUIRE(HOLDS(CELLS, vectors * sizeof(Cell)));
  const Run run = { AT(TABLE), AT(START), end - start, (int)repays, (int)enough };
#define CASE(vectors) case vectors: return answer(may_reach_held(run, vectors));
  switch (vectors <= HELD_VECTORS ? vectors : 0) {
    CASE(1) CASE(2) CASE(3) CASE(4) CASE(5) CASE(6) CASE(7) CASE(8) CASE(9) CASE(10) CASE(11) CASE(12)
  }
  return answer(may_reach(run, AT(CELLS), vectors, false));
}
