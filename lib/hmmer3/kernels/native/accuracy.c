// Optimal accuracy. Maxima and single sums have no order to keep.
#include "sixteen.h"

#define LOWEST (-__builtin_inff())

typedef struct { Sixteen entry, mm, im, dm, mi, ii, md, dd; } Gates;
typedef struct { Sixteen match, insert, delete; } Sums;
typedef struct __attribute__((packed)) { float n, c, e, unused[13]; Sums cells[]; } Row;

INLINE Floats larger(Floats a, Floats b) { return WIDE(max_ps)(a, b); }

/** The best way from a node to the next match state. */
INLINE Floats onward(const Sums *cell, const Gates *gate, int part) {
  const Floats emitting = larger(OF(cell->match) + OF(gate->mm), OF(cell->insert) + OF(gate->im));
  return larger(emitting, OF(cell->delete) + OF(gate->dm));
}

/** One doubling step of a running maximum that cannot pass a lane whose `crossing` is −∞. */
#define REACH_FURTHER(carry, crossing, lanes) do { \
  const Sixteen far = lanes_up_over(carry, lanes, LOWEST), further = lanes_up(crossing, lanes); \
  UNROLLED for (int part = 0; part < PARTS; part++) { \
    OF(carry) = larger(OF(carry), OF(far) + OF(crossing)); \
    OF(crossing) += OF(further); \
  } \
} while (0)

/** Returns E. */
INLINE float fill_cells(const Gates *gates, size_t vectors, const Cell *posteriors, const Row *above, Sums *cells) {
  const Floats opening = splat_f32(above->n);
  Floats best = splat_f32(LOWEST);
  Sixteen last, deleted, crossing = { { splat_f32(0) } };
  UNROLLED for (int part = 0; part < PARTS; part++) {
    OF(last) = onward(above->cells + vectors - 1, gates + vectors - 1, part);
    OF(deleted) = best;
  }
  Sixteen before = lanes_up_over(last, 1, LOWEST);
  for (size_t at = 0; at < vectors; at++) {
    const Gates *const gate = gates + at;
    const Sums *const old = above->cells + at;
    UNROLLED for (int part = 0; part < PARTS; part++) {
      const Floats matched = larger(OF(before), opening + OF(gate->entry)) + OF(posteriors[at].match);
      const Floats inserting = larger(OF(old->match) + OF(gate->mi), OF(old->insert) + OF(gate->ii));
      OF(before) = onward(old, gate, part);
      OF(cells[at].match) = matched;
      OF(cells[at].insert) = inserting + OF(posteriors[at].insert);
      OF(cells[at].delete) = OF(deleted);
      OF(deleted) = larger(matched + OF(gate->md), OF(deleted) + OF(gate->dd));
      OF(crossing) += OF(gate->dd);
      best = larger(best, matched);
    }
  }

  REACH_FURTHER(deleted, crossing, 1);
  REACH_FURTHER(deleted, crossing, 2);
  REACH_FURTHER(deleted, crossing, 4);
  REACH_FURTHER(deleted, crossing, 8);
  Sixteen carry = lanes_up_over(deleted, 1, LOWEST);
  for (size_t at = 0; at < vectors; at++) {
    UNROLLED for (int part = 0; part < PARTS; part++) {
      OF(cells[at].delete) = larger(OF(cells[at].delete), OF(carry));
      OF(carry) += OF(gates[at].dd);
    }
  }
  // A sum is −∞ or at least 0, so its bits are in order as an integer's.
  const union { int32_t bits; float value; } ending = { greatest_i32((Vector)best) };
  return ending.value;
}

KERNEL(hmmer3_accuracy, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { GATES = 1, VECTORS, COUNT, RECORDS, MATRIX, ROWS };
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
    const float ending = fill_cells(AT(GATES), vectors, matrix + at * vectors, above, row->cells);
    const float closing = above->c + records[at].values[3];
    row->n = above->n + records[at].values[2];
    row->c = ending > closing ? ending : closing;
    row->e = ending;
    above = row;
  }
  return answer(0);
}
