// The diagonals of a long target that may hold a seed.
//
// A band of diagonals that meets only plain bases is swept the other way round: the pairs slide past, and each node's
// column of sixteen gains is looked up by them. One load then serves two vectors, and no lane waits for the model to
// begin, which with vectors this wide is most of the time for a short model.
#include "memory.h"

#define ZERO INT8_MIN
#define MARGIN 256
#define BAND_VECTORS 4
#define BAND (BAND_VECTORS * VECTOR_BYTES)
#define PAIR_KINDS 256
#define PLAIN_KINDS 16
#define MOST_DIAGONALS INT32_MAX

typedef struct {
  const uint8_t *gains, *columns, *pairs;
  size_t row_bytes, nodes, count;
  int floor;
} Sweep;

#if VECTOR_BYTES == 64
INLINE uint64_t greater_lanes(Vector a, Vector b) { return _mm512_cmpgt_epi8_mask(a, b); }
INLINE Vector in_each_block(const void *from) { return _mm512_broadcast_i32x4(_mm_loadu_si128(from)); }
#else
INLINE uint64_t greater_lanes(Vector a, Vector b) { return (uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi8(a, b)); }
INLINE Vector in_each_block(const void *from) { return _mm256_broadcastsi128_si256(_mm_loadu_si128(from)); }
#endif

/** Lists the lanes above the floor. Each has a diagonal that is `step` more than that of the lane before. */
INLINE uint8_t *list_high(Vector best, int floor, size_t first, int step, uint8_t *list) {
  for (uint64_t high = greater_lanes(best, splat_i8((int8_t)(ZERO + floor))); high; high &= high - 1, list += 4) {
    const int32_t diagonal = (int32_t)first + step * __builtin_ctzll(high);
    __builtin_memcpy(list, &diagonal, 4);
  }
  return list;
}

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
    list = list_high(best[at], sweep->floor, top - at * VECTOR_BYTES, -1, list);
  }
  return list;
}

/** Whether all of a band lies within the residues, and meets only plain bases. */
static bool is_plain(const Sweep *sweep, size_t low) {
  if (low < sweep->nodes) return false;
  const size_t first = (low + 1 - sweep->nodes) / 2, last = first + (sweep->nodes - 1) / 2 + BAND / 2;
  if (last > sweep->count) return false;
  Vector highest = load(sweep->pairs + last - VECTOR_BYTES);
  for (size_t at = first; at + VECTOR_BYTES < last; at += VECTOR_BYTES) {
    highest = max_u8(highest, load(sweep->pairs + at));
  }
  return !any_greater_u8(highest, splat_i8(PLAIN_KINDS - 1));
}

/** Diagonals low + 2i and low + 2i + 1 meet the same pairs, the second one node earlier. */
static uint8_t *sweep_plain_band(const Sweep *sweep, size_t low, uint8_t *list) {
  const uint8_t *pairs = sweep->pairs + (low + 1 - sweep->nodes) / 2, *const end = pairs + (sweep->nodes + 1) / 2;
  const uint8_t *column = sweep->columns + PLAIN_KINDS * ((low - sweep->nodes) % 2);
  Vector scores[BAND_VECTORS], best[BAND_VECTORS];
  UNROLLED for (int at = 0; at < BAND_VECTORS; at++) scores[at] = best[at] = splat_i8(ZERO);
  for (; pairs < end; pairs++, column += 2 * PLAIN_KINDS) {
    const Vector gains[] = { in_each_block(column + PLAIN_KINDS), in_each_block(column) };
    UNROLLED for (int even = 0; even < BAND_VECTORS; even += 2) {
      Vector kinds = load(pairs + even / 2 * VECTOR_BYTES);
      PIN(kinds);
      UNROLLED for (int at = even; at < even + 2; at++) {
        scores[at] = add_i8(scores[at], WIDE(shuffle_epi8)(gains[at % 2], kinds));
        best[at] = max_i8(best[at], scores[at]);
      }
    }
  }
  UNROLLED for (int at = 0; at < BAND_VECTORS; at++) {
    list = list_high(best[at], sweep->floor, low + at / 2 * 2 * VECTOR_BYTES + at % 2, 2, list);
  }
  return list;
}

KERNEL(
  hmmer3_listSeedDiagonals, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER
) {
  enum { GAINS = 1, ROW_BYTES, NODES, FLOOR, PAIRS, COUNT, FROM, TO, LIST, COLUMNS };
  const size_t row_bytes = arguments[ROW_BYTES].whole, nodes = arguments[NODES].whole, count = arguments[COUNT].whole;
  const size_t from = arguments[FROM].whole, to = arguments[TO].whole, floor = arguments[FLOOR].whole;
  REQUIRE(nodes + 2 * MARGIN <= row_bytes && HOLDS(GAINS, PAIR_KINDS * row_bytes) && floor <= UINT8_MAX);
  REQUIRE(HOLDS(PAIRS, count) && from <= to && to + BAND <= MOST_DIAGONALS && HOLDS(LIST, 4 * (to - from + BAND)));
  REQUIRE(nodes >= 1 && HOLDS(COLUMNS, PLAIN_KINDS * (nodes + 2)));
  const Sweep sweep = { AT(GAINS), AT(COLUMNS), AT(PAIRS), row_bytes, nodes, count, (int)floor };
  uint8_t *list = AT(LIST);
  for (size_t low = from; low < to; low += BAND) {
    list = is_plain(&sweep, low) ? sweep_plain_band(&sweep, low, list) : sweep_band(&sweep, low, list);
  }
  return answer((double)(list - (uint8_t *)arguments[0].data));
}
