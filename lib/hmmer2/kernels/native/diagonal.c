// The best ungapped match: ../assembly/diagonal.ts with wider vectors.
//
// The ring is the same at every width, so the results are too. Where the last vector reaches past the end of the ring,
// its lanes follow the first diagonals a second time.
//
// Its loads start at any byte, so one of 512 bits would always straddle two cache lines, and be no faster.
#define ONLY_256_BITS
#include "filter.h"

enum { RING, SHUFFLES };
enum { WIDEST_BAND = 6, RUN = 16 };

/** Where each residue of a shuffled run comes from. The batch may be shared with other threads, so it is only read. */
static const uint8_t SHUFFLE[RUN] = { 9, 6, 13, 10, 12, 15, 1, 11, 14, 0, 3, 7, 4, 2, 8, 5 };

typedef struct {
  /** Where each residue's scores start. */
  const int8_t *rows[256];
  size_t length;
  bool shuffles;
} Ring;

INLINE Vector advance(Vector *diagonals, const int8_t *row, Vector best, int vectors) {
  Vector top = diagonals[0] = add_i8(diagonals[0], load(row));
  UNROLLED for (int at = 1; at < vectors; at++) {
    top = max_i8(top, diagonals[at] = add_i8(diagonals[at], load(row + at * VECTOR_BYTES)));
  }
  return max_i8(best, top);
}

/** Follows `vectors` vectors of diagonals, starting from node `first`. */
INLINE Vector filter_band(const Ring *ring, size_t first, const uint8_t *residue, const uint8_t *end, int vectors) {
  Vector diagonals[WIDEST_BAND], best = splat_i8(INT8_MIN);
  UNROLLED for (int at = 0; at < vectors; at++) diagonals[at] = best;
  size_t phase = first;
  for (; end - residue >= RUN; residue += RUN) {
    if (ring->shuffles) {
      for (int at = 0; at < RUN; at++) {
        best = advance(diagonals, ring->rows[residue[SHUFFLE[at]]] + phase + at, best, vectors);
      }
    } else {
      UNROLLED for (int at = 0; at < RUN; at++) {
        best = advance(diagonals, ring->rows[residue[at]] + phase + at, best, vectors);
      }
    }
    phase = phase + RUN < first + ring->length ? phase + RUN : first;
  }
  while (residue < end) best = advance(diagonals, ring->rows[*residue++] + phase++, best, vectors);
  return best;
}

static Vector filter_any_band(
  const Ring *ring, size_t first, const uint8_t *start, const uint8_t *end, size_t vectors
) {
  switch (vectors) {
    case 1: return filter_band(ring, first, start, end, 1);
    case 2: return filter_band(ring, first, start, end, 2);
    case 3: return filter_band(ring, first, start, end, 3);
    case 4: return filter_band(ring, first, start, end, 4);
    case 5: return filter_band(ring, first, start, end, 5);
    default: return filter_band(ring, first, start, end, WIDEST_BAND);
  }
}

KERNEL(bestDiagonals, FILTER_ARGUMENTS) {
  Filter filter;
  REQUIRE(read_filter(arguments, &filter));
  Ring ring;
  ring.length = (uint32_t)filter.table->parameters[RING];
  ring.shuffles = filter.table->parameters[SHUFFLES];
  const size_t vectors = (ring.length + VECTOR_BYTES - 1) / VECTOR_BYTES;
  const size_t symbol_bytes = ring.length + vectors * VECTOR_BYTES;
  REQUIRE(ring.length % RUN == 0 && filter.body_bytes == filter.symbols * symbol_bytes);
  for (int byte = 0; byte < 256; byte++) {
    ring.rows[byte] = (const int8_t *)filter.table->body + filter.table->codes[byte] * symbol_bytes;
  }

  for (size_t sequence = 0; sequence < filter.count; sequence++) {
    const uint8_t *start = filter.residues + filter.spans[sequence].start;
    const uint8_t *end = filter.residues + filter.spans[sequence].end;
    Vector best = splat_i8(INT8_MIN);
    for (size_t done = 0, bands = (vectors + WIDEST_BAND - 1) / WIDEST_BAND; bands > 0; bands--) {
      const size_t width = (vectors - done) / bands;
      best = max_i8(best, filter_any_band(&ring, done * VECTOR_BYTES, start, end, width));
      done += width;
    }
    filter.results[sequence] = greatest_i8(best) - INT8_MIN;
  }
  return answer(0);
}
