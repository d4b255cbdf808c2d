// Optimal accuracy. Maxima and single sums have no order to keep.
#include "sixteen.h"

#define LOWEST (-__builtin_inff())

typedef struct { Sixteen entry, mm, im, dm, mi, ii, md, dd; } Gates;
typedef struct { Sixteen match, insert, delete; } Sums;
typedef struct __attribute__((packed)) { float n, c, e, unused[13]; Sums cells[]; } Row;

/** A sum is −∞ or at least 0, so its bits are in order as an integer's, and those are quicker to compare. */
INLINE Floats larger(Floats a, Floats b) { return (Floats)max_i32((Vector)a, (Vector)b); }

#define THROUGH(value, gate) (is_gated ? (Floats)((value) + OF(gate)) : (Floats)(value))

/** The best way from a node to the next match state. */
INLINE Floats onward(const Sums *cell, const Gates *gate, int part, bool is_gated) {
  const Floats emitting = larger(THROUGH(OF(cell->match), gate->mm), THROUGH(OF(cell->insert), gate->im));
  return larger(emitting, THROUGH(OF(cell->delete), gate->dm));
}

/** One doubling step of a running maximum that cannot pass a lane whose `crossing` is −∞. */
#define REACH_FURTHER(carry, crossing, lanes) do { \
  const Sixteen far = lanes_up_over(carry, lanes, LOWEST), further = lanes_up(crossing, lanes); \
  FOR_EACH_PART { \
    OF(carry) = larger(OF(carry), THROUGH(OF(far), crossing)); \
    OF(crossing) += OF(further); \
  } \
} while (0)

/** Returns E. */
INLINE float fill_cells(
  const Gates *gates, size_t vectors, const Cell *posteriors, const Row *above, Sums *cells, bool is_gated
) {
  const Floats opening = splat_f32(above->n);
  Floats best = splat_f32(LOWEST);
  Sixteen last, deleted, crossing = { { splat_f32(0) } };
  FOR_EACH_PART {
    OF(last) = onward(above->cells + vectors - 1, gates + vectors - 1, part, is_gated);
    OF(deleted) = best;
  }
  Sixteen before = lanes_up_over(last, 1, LOWEST);
  for (size_t at = 0; at < vectors; at++) {
    const Gates *const gate = gates + at;
    const Sums *const old = above->cells + at;
    FOR_EACH_PART {
      Floats matched = larger(OF(before), THROUGH(opening, gate->entry)) + OF(posteriors[at].match);
      const Floats inserting = larger(THROUGH(OF(old->match), gate->mi), THROUGH(OF(old->insert), gate->ii));
      if (!is_gated) matched += OF(gate->entry);
      OF(before) = onward(old, gate, part, is_gated);
      OF(cells[at].match) = matched;
      OF(cells[at].insert) = inserting + OF(posteriors[at].insert);
      OF(deleted) = larger(THROUGH(matched, gate->md), THROUGH(OF(deleted), gate->dd));
      OF(crossing) = THROUGH(OF(crossing), gate->dd);
      best = larger(best, matched);
    }
  }

  REACH_FURTHER(deleted, crossing, 1);
  REACH_FURTHER(deleted, crossing, 2);
  REACH_FURTHER(deleted, crossing, 4);
  REACH_FURTHER(deleted, crossing, 8);
  Sixteen carry = lanes_up_over(deleted, 1, LOWEST);
  for (size_t at = 0; at < vectors; at++) {
    FOR_EACH_PART {
      OF(cells[at].delete) = OF(carry);
      OF(carry) = larger(THROUGH(OF(cells[at].match), gates[at].md), THROUGH(OF(carry), gates[at].dd));
    }
  }
  if (!is_gated) return deleted.part[PARTS - 1][VECTOR_BYTES / 4 - 1];
  const union { int32_t bits; float value; } ending = { greatest_i32((Vector)best) };
  return ending.value;
}

KERNEL(hmmer3_accuracy, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { GATES = 1, VECTORS, COUNT, RECORDS, MATRIX, ROWS, IS_GATED };
  const size_t vectors = arguments[VECTORS].whole, count = arguments[COUNT].whole;
  REQUIRE(vectors >= 1 && vectors <= MOST_VECTORS && HOLDS(GATES, vectors * sizeof(Gates)));
  REQUIRE(HOLDS(RECORDS, count * sizeof(Record)) && HOLDS(MATRIX, count * vectors * sizeof(Cell)));
  const size_t row_bytes = sizeof(Row) + vectors * sizeof(Sums);
  REQUIRE(HOLDS(ROWS, (count + 1) * row_bytes));
  const Record *const records = AT(RECORDS);
  const Cell *const matrix = AT(MATRIX);
  Row *above = AT(ROWS);
  for (size_t at = 0; at < count; at++) {
    Row *const row = (Row *)((uint8_t *)above + row_bytes);
    const float ending = arguments[IS_GATED].whole
      ? fill_cells(AT(GATES), vectors, matrix + at * vectors, above, row->cells, true)
      : fill_cells(AT(GATES), vectors, matrix + at * vectors, above, row->cells, false);
    const float closing = above->c + records[at].values[3];
    row->n = above->n + records[at].values[2];
    row->c = ending > closing ? ending : closing;
    row->e = ending;
    above = row;
  }
  return answer(0);
}
