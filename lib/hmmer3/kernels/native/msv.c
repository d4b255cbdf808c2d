// The MSV filter.
#include "memory.h"

#define ZERO 190
#define HALF 3
#define OVERFLOW 255

typedef Vector __attribute__((aligned(1))) Bytes;

INLINE Vector splat_at_least_0(int value) { return splat_i8((int8_t)(value > 0 ? value : 0)); }

static int final_j(
  const Bytes *costs, size_t vectors, int bias, int to_enter, const uint8_t *residues, size_t count, Bytes *row
) {
  const Vector biases = splat_i8((int8_t)bias), none = splat_i8(0);
  for (size_t at = 0; at < vectors; at++) row[at] = none;
  Vector best = none, last = none, begin = splat_at_least_0(ZERO - to_enter);
  Vector limit = splat_at_least_0(ZERO + HALF < OVERFLOW - bias ? ZERO + HALF : OVERFLOW - bias - 1);
  for (size_t position = 0; position < count; position++) {
    const Bytes *const cost = costs + code_of(residues[position]) * vectors;
    Vector before = shift_up(last, none, 1);
    for (size_t at = 0; at < vectors; at++) {
      last = subtract_u8(add_u8(max_u8(before, begin), biases), cost[at]);
      before = row[at];
      row[at] = last;
      best = max_u8(best, last);
    }
    if (!any_greater_u8(best, limit)) continue;
    const int top = greatest_u8(best);
    if (top >= OVERFLOW - bias) return OVERFLOW;
    limit = splat_i8((int8_t)top);
    begin = splat_at_least_0(top - HALF - to_enter);
  }
  const int top = greatest_u8(best);
  return top > HALF ? top - HALF : 0;
}

KERNEL(hmmer3_msv, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { COSTS = 1, VECTORS, BIAS, TO_ENTER, START, END, ROW };
  const size_t vectors = arguments[VECTORS].whole, start = arguments[START].whole, end = arguments[END].whole;
  const size_t bias = arguments[BIAS].whole, to_enter = arguments[TO_ENTER].whole;
  REQUIRE(vectors >= 1 && vectors <= MOST_VECTORS && bias <= OVERFLOW && to_enter <= INT16_MAX);
  REQUIRE(HOLDS(COSTS, CODES * vectors * VECTOR_BYTES) && HOLDS(ROW, vectors * VECTOR_BYTES));
  REQUIRE(start <= end && HOLDS(END, 0));
  return answer(final_j(AT(COSTS), vectors, (int)bias, (int)to_enter, AT(START), end - start, AT(ROW)));
}
