// The diagonals of a long target that may hold a seed.
#include "memory.h"

#define ZERO INT8_MIN
#define MARGIN 256
#define BAND_VECTORS 4
#define BAND (BAND_VECTORS * VECTOR_BYTES)
#define PAIR_KINDS 256
#define MOST_DIAGONALS INT32_MAX

typedef struct {
  const uint8_t *gains, *pairs;
  size_t row_bytes, nodes, count;
  int floor;
} Sweep;

static uint8_t *sweep_band(const Sweep *sweep, size_t low, uint8_t *list) {
  const size_t top = low + BAND - 1, first = low > sweep->nodes ? (low - sweep->nodes) / 2 : 0;
  const size_t end = (top + 1) / 2 < sweep->count ? (top + 1) / 2 : sweep->count, row_bytes = sweep->row_bytes;
  const uint8_t *pairs = sweep->pairs, *column = sweep->gains + (MARGIN + 2 * first + sweep->nodes - top);
  Vector scores[BAND_VECTORS], best[BAND_VECTORS];
  UNROLLED for (int at = 0; at < BAND_VECTORS; at++) scores[at] = best[at] = splat_i8(ZERO);
  for (size_t pair = first; pair < end; pair++, column += 2) {
    const uint8_t *row = column + row_bytes * pairs[pair];
    UNROLLED for (int at = 0; at < BAND_VECTORS; at++) {
      scores[at] = add_i8(scores[at], load(row + at * VECTOR_BYTES));
      best[at] = max_i8(best[at], scores[at]);
    }
  }
  UNROLLED for (int at = 0; at < BAND_VECTORS; at++) {
    if (!any_greater_i8(best[at], splat_i8((int8_t)(ZERO + sweep->floor)))) continue;
    int8_t lanes[VECTOR_BYTES];
    store(lanes, best[at]);
    for (int lane = 0; lane < VECTOR_BYTES; lane++) {
      if (lanes[lane] <= ZERO + sweep->floor) continue;
      const int32_t diagonal = (int32_t)(top - at * VECTOR_BYTES - lane);
      __builtin_memcpy(list, &diagonal, 4);
      list += 4;
    }
  }
  return list;
}

KERNEL(hmmer3_listSeedDiagonals, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { GAINS = 1, ROW_BYTES, NODES, FLOOR, PAIRS, COUNT, FROM, TO, LIST };
  const size_t row_bytes = arguments[ROW_BYTES].whole, nodes = arguments[NODES].whole, count = arguments[COUNT].whole;
  const size_t from = arguments[FROM].whole, to = arguments[TO].whole, floor = arguments[FLOOR].whole;
  REQUIRE(nodes + 2 * MARGIN <= row_bytes && HOLDS(GAINS, PAIR_KINDS * row_bytes) && floor <= UINT8_MAX);
  REQUIRE(HOLDS(PAIRS, count) && from <= to && to + BAND <= MOST_DIAGONALS && HOLDS(LIST, 4 * (to - from + BAND)));
  const Sweep sweep = { AT(GAINS), AT(PAIRS), row_bytes, nodes, count, (int)floor };
  uint8_t *list = AT(LIST);
  for (size_t low = from; low < to; low += BAND) list = sweep_band(&sweep, low, list);
  return answer((double)(list - (uint8_t *)arguments[0].data));
}
