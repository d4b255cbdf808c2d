// The best ungapped match of each sequence to a strip of models.
#include "memory.h"

#define ZERO INT8_MIN
#define STRIP_VECTORS (VECTOR_BYTES == 64 ? 16 : 12)
#define FEWEST_COMPARED 8
#define MOST_STREAMS 4
#define MOST_BESTS (VECTOR_BYTES == 64 ? 4 : 2)

typedef struct {
  const uint8_t *gains, *residues, *offsets;
  const int8_t *floors, *rises;
  uint8_t *edges, *results;
  size_t count, residue_count;
} Strip;

/** Moves the lanes down by one, and brings in a lane of `fill` above them. */
INLINE Vector shift_down(Vector values, Vector fill) {
#if VECTOR_BYTES == 64
  return _mm512_alignr_epi8(_mm512_alignr_epi32(fill, values, 4), values, 1);
#else
  return _mm256_alignr_epi8(_mm256_permute2x128_si256(values, fill, 0x21), values, 1);
#endif
}

/** The row's size is hidden from the compiler: with a shift in place of the product, Zen 5 takes a third longer. */
INLINE const uint8_t *row_of(const uint8_t *gains, uint8_t residue, int vectors) {
  size_t bytes = vectors * VECTOR_BYTES;
  __asm__("" : "+r"(bytes));
  const uint8_t *row = gains + code_of(residue) * bytes;
  __asm__("" : "+r"(row));
  return row;
}

/** The greatest scores are gathered in `bests` vectors, if any, so that one maximum seldom waits for another. */
INLINE void advance(Vector *scores, Vector *best, int bests, const uint8_t *row, Vector incoming, int vectors) {
  const Vector first = shift_down(scores[0], incoming);
  UNROLLED for (int at = 0; at < vectors; at++) {
    scores[at] = add_i8(at + 1 < vectors ? scores[at + 1] : first, load(row + at * VECTOR_BYTES));
    // Left free to reorder these, the compiler spends as many instructions again on moving them between registers.
    PIN(scores[at]);
    if (bests == 0 || (at % 2 == 0 && at + 1 < vectors)) continue;
    Vector pair = at % 2 ? max_i8(scores[at - 1], scores[at]) : scores[at];
    PIN(pair);
    best[at / 2 % bests] = max_i8(best[at / 2 % bests], pair);
    PIN(best[at / 2 % bests]);
  }
}

INLINE void restart(Vector *scores, Vector *best, int vectors) {
  UNROLLED for (int at = 0; at < vectors; at++) scores[at] = splat_i8(ZERO);
  UNROLLED for (int at = 0; at < MOST_BESTS; at++) best[at] = splat_i8(ZERO);
}

INLINE Vector gathered(const Vector *best, int bests) {
  Vector top = best[0];
  UNROLLED for (int at = 1; at < bests; at++) top = max_i8(top, best[at]);
  return top;
}

/** An offset past the residues counts as their end. */
INLINE size_t offset_at(const Strip *strip, size_t place) {
  uint32_t offset;
  __builtin_memcpy(&offset, strip->offsets + 4 * place, 4);
  return offset < strip->residue_count ? offset : strip->residue_count;
}

INLINE bool any_reaches(const Vector *scores, Vector limits, int vectors) {
#if VECTOR_BYTES == 64
  __mmask64 under[2] = { UINT64_MAX, UINT64_MAX };
  UNROLLED for (int at = 0; at < vectors; at++) {
    under[at % 2] = _mm512_mask_cmplt_epi8_mask(under[at % 2], scores[at], limits);
  }
  const __mmask64 all = _kand_mask64(under[0], under[1]);
  return !_kortestc_mask64_u8(all, all);
#else
  return (void)scores, (void)limits, vectors;
#endif
}

/**
 * With 512 bits, Intel's processors do both saturating sums and maxima on one port, and comparisons on another. So if
 * it `compares`, it takes the maxima only of a row that reaches a limit; a result under its limit is not wanted.
 */
INLINE void ssv_linked(const Strip *strip, int vectors, bool compares) {
  const uint8_t *gains = strip->gains, *residues = strip->residues;
  uint8_t *edges = strip->edges;
  for (size_t sequence = 0; sequence < strip->count; sequence++) {
    Vector scores[STRIP_VECTORS], best[MOST_BESTS];
    restart(scores, best, vectors);
    const Vector risen = add_i8(load(strip->floors), splat_i8(strip->rises[sequence]));
    const Vector limits = WIDE(min_epi8)(risen, splat_i8(ZERO + 127));
    for (size_t at = offset_at(strip, sequence), end = offset_at(strip, sequence + 1); at < end; at++) {
      typedef int32_t Edges __attribute__((vector_size(VECTOR_BYTES)));
      int32_t edge, outgoing = ((Edges)scores[0])[0];
      __builtin_memcpy(&edge, edges + 4 * at, 4);
      Vector incoming = splat_i32(edge);
      PIN(incoming);
      __builtin_memcpy(edges + 4 * at, &outgoing, 4);
      advance(scores, best, compares ? 0 : MOST_BESTS, row_of(gains, residues[at], vectors), incoming, vectors);
      if (compares && __builtin_expect(any_reaches(scores, limits, vectors), false)) {
        best[0] = max_i8(best[0], gathered(scores, vectors));
      }
    }
    store(strip->results + sequence * VECTOR_BYTES, gathered(best, MOST_BESTS));
  }
}

/**
 * A row of few vectors must wait for the row before it, so several sequences go side by side. Each stream takes the
 * next sequence when its own ends. With none left, it reads another stream's residues and gives no result.
 */
INLINE void ssv_alone(const Strip *strip, int vectors, int streams) {
  const uint8_t *gains = strip->gains, *residues[MOST_STREAMS];
  const Vector zero = splat_i8(ZERO);
  Vector scores[MOST_STREAMS][STRIP_VECTORS], best[MOST_STREAMS][MOST_BESTS];
  const int bests = streams > 1 ? 1 : MOST_BESTS;
  size_t sequence[MOST_STREAMS], left[MOST_STREAMS], next = 0;
  UNROLLED for (int stream = 0; stream < streams; stream++) {
    residues[stream] = strip->residues;
    sequence[stream] = SIZE_MAX;
    left[stream] = 0;
    restart(scores[stream], best[stream], vectors);
  }
  for (;;) {
    size_t rows = SIZE_MAX;
    const uint8_t *shortest = NULL;
    UNROLLED for (int stream = 0; stream < streams; stream++) {
      if (left[stream] == 0) {
        if (sequence[stream] < strip->count) {
          store(strip->results + sequence[stream] * VECTOR_BYTES, gathered(best[stream], bests));
        }
        restart(scores[stream], best[stream], vectors);
        sequence[stream] = next++;
        left[stream] = SIZE_MAX;
        if (sequence[stream] < strip->count) {
          const size_t start = offset_at(strip, sequence[stream]), end = offset_at(strip, sequence[stream] + 1);
          residues[stream] = strip->residues + start;
          left[stream] = end > start ? end - start : 0;
        }
      }
      if (sequence[stream] < strip->count && left[stream] < rows) rows = left[stream], shortest = residues[stream];
    }
    if (rows == SIZE_MAX) return;
    UNROLLED for (int stream = 0; stream < streams; stream++) {
      if (sequence[stream] >= strip->count) residues[stream] = shortest;
    }
    for (size_t at = 0; at < rows; at++) {
      UNROLLED for (int stream = 0; stream < streams; stream++) {
        advance(scores[stream], best[stream], bests, row_of(gains, residues[stream][at], vectors), zero, vectors);
      }
    }
    UNROLLED for (int stream = 0; stream < streams; stream++) residues[stream] += rows, left[stream] -= rows;
  }
}

/** As many as the registers hold, and as are needed. */
INLINE int streams_for(int vectors) {
  if (VECTOR_BYTES == 32) return vectors <= 2 ? 4 : vectors <= 3 ? 3 : vectors <= 5 ? 2 : 1;
  return vectors <= 3 ? 4 : vectors <= 6 ? 3 : vectors <= 10 ? 2 : 1;
}

INLINE void ssv_strip(const Strip *strip, bool is_linked, bool compares, int vectors) {
  if (vectors > STRIP_VECTORS) return;
  if (is_linked && compares && VECTOR_BYTES == 64 && vectors >= FEWEST_COMPARED) ssv_linked(strip, vectors, true);
  else if (is_linked) ssv_linked(strip, vectors, false);
  else ssv_alone(strip, vectors, streams_for(vectors));
}

KERNEL(hmmer3_ssvStrip, UINT8_ARRAY,
  NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER
) {
  enum { GAINS = 1, VECTORS, RESIDUES, OFFSETS, COUNT, EDGES, STEP, RESULTS, FLOORS, RISES, COMPARES };
  const size_t vectors = arguments[VECTORS].whole, count = arguments[COUNT].whole;
  const bool is_linked = arguments[STEP].whole != 0;
  REQUIRE(vectors >= 1 && vectors <= STRIP_VECTORS && HOLDS(GAINS, CODES * vectors * VECTOR_BYTES));
  REQUIRE(HOLDS(OFFSETS, 4 * (count + 1)) && HOLDS(RESULTS, count * VECTOR_BYTES));
  REQUIRE(HOLDS(FLOORS, VECTOR_BYTES) && HOLDS(RISES, count));
  Strip strip = { AT(GAINS), NULL, AT(OFFSETS), AT(FLOORS), AT(RISES), NULL, AT(RESULTS), count, SIZE_MAX };
  strip.residue_count = offset_at(&strip, count);
  REQUIRE(HOLDS(RESIDUES, strip.residue_count) && HOLDS(EDGES, is_linked ? 4 * strip.residue_count : 0));
  strip.residues = AT(RESIDUES);
  strip.edges = AT(EDGES);
#define CASE(vectors) case vectors: ssv_strip(&strip, is_linked, arguments[COMPARES].whole != 0, vectors); break;
  switch (vectors) {
    CASE(1) CASE(2) CASE(3) CASE(4) CASE(5) CASE(6) CASE(7) CASE(8)
    CASE(9) CASE(10) CASE(11) CASE(12) CASE(13) CASE(14) CASE(15) CASE(16)
  }
  return answer(0);
}
