// Vectors of sixteen floats, and the memory that Forward and Backward work on. With 256 bits a vector has two parts.
// Every sum has the order that it has in WebAssembly.
#pragma once
#include "memory.h"

#define PARTS (64 / VECTOR_BYTES)
#define ONE 0x1p30f
#define RESCALE_ABOVE (1e4f * ONE)
#define LEAST 0x1p-96f
#define LEAST_PRODUCT_BITS ((2 * 127 - 100) << 23)

typedef Floats __attribute__((aligned(1))) Part;
typedef struct { Part part[PARTS]; } Sixteen;
/** In a loop over `part`. */
#define OF(vector) (vector).part[part]
/** With one part there is no loop, and a request to unroll it would fall on the loop around it. */
#if PARTS == 1
#define FOR_EACH_PART for (int part = 0; part < PARTS; part++)
#else
#define FOR_EACH_PART UNROLLED for (int part = 0; part < PARTS; part++)
#endif

typedef struct { Sixteen entry, reach, mm, im, dm, mi, ii, md, dd, exit, earlier_reach; } Moves;
typedef struct { Sixteen steps_up[4], steps_down[4]; Moves moves[]; } Table;
typedef struct { Sixteen match, insert; } Cell;
typedef struct __attribute__((packed)) {
  double n, j, c, loop, leave, end_to_c, end_to_j, to_probability;
  Sixteen carry;
  Cell cells[];
} State;
typedef struct __attribute__((packed)) { float values[4]; } Record;

/** The rows that are left of one target. */
typedef struct {
  const Table *table;
  size_t vectors, count;
  State *state;
  const uint8_t *residues;
  Record *records;
  Cell *matrix;
} Rows;

/** What one row hands to the next, besides the cells. */
typedef struct {
  double opening, joining, closing;
  Sixteen carry;
} Front;

INLINE Front front_of(const State *state) { return (Front){ state->n, state->j, state->c, state->carry }; }

INLINE void keep_front(State *state, const Front *front) {
  state->n = front->opening;
  state->j = front->joining;
  state->c = front->closing;
  state->carry = front->carry;
}

/** Takes `rows` on by one of its rows. */
typedef void Step(Rows *rows, Front *front, bool keeps);

/** A row spends a third of its time or more waiting for the row before, so two targets take turns while both last. */
INLINE Outcome run_rows(const Argument *arguments, Step step) {
  enum { TABLE = 1, VECTORS, MATRIX, FIRST };
  enum { STATE, RESIDUES, COUNT, RECORDS, TARGET_ARGUMENTS };
  const size_t vectors = arguments[VECTORS].whole;
  const bool keeps = arguments[MATRIX].whole != 0;
  REQUIRE(vectors >= 1 && vectors <= MOST_VECTORS);
  REQUIRE(HOLDS(TABLE, sizeof(Table) + vectors * (sizeof(Moves) + CODES * sizeof(Sixteen))));
  Rows both[2];
  UNROLLED for (int target = 0; target < 2; target++) {
    const int at = FIRST + target * TARGET_ARGUMENTS;
    const size_t count = arguments[at + COUNT].whole;
    REQUIRE(HOLDS(at + RESIDUES, count) && HOLDS(at + RECORDS, count * sizeof(Record)));
    REQUIRE(HOLDS(at + STATE, sizeof(State) + vectors * sizeof(Cell)));
    both[target] = (Rows){ AT(TABLE), vectors, count, AT(at + STATE), AT(at + RESIDUES), AT(at + RECORDS), AT(MATRIX) };
  }
  Rows first = both[0], second = both[1];
  REQUIRE(second.count <= (keeps ? 0 : first.count) && HOLDS(MATRIX, keeps ? first.count * vectors * sizeof(Cell) : 0));

  Front front = front_of(first.state);
  if (second.count > 0) {
    Front other = front_of(second.state);
    while (second.count > 0) step(&first, &front, false), step(&second, &other, false);
    keep_front(second.state, &other);
  }
  if (keeps) while (first.count > 0) step(&first, &front, true);
  else while (first.count > 0) step(&first, &front, false);
  keep_front(first.state, &front);
  return answer(0);
}

#define ROW_ARGUMENTS \
  UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER

INLINE const Sixteen *matches_of(const Table *table, size_t vectors, uint8_t residue) {
  return (const Sixteen *)(table->moves + vectors) + code_of(residue) * vectors;
}

// lanes_up and lanes_down move the lanes by a constant 1, 2, 4 or 8, and bring in zeros; lanes_up_over, a value.
// unless_below gives 0 in each lane in which `test` is under `least`.
#if PARTS == 1
#define JOINED(high, low, lanes) \
  _mm512_castsi512_ps(_mm512_alignr_epi32(_mm512_castps_si512(high), _mm512_castps_si512(low), lanes))
#define lanes_up_over(vector, lanes, fill) ((Sixteen){ { JOINED((vector).part[0], splat_f32(fill), 16 - (lanes)) } })
#define lanes_down(vector, lanes) ((Sixteen){ { JOINED(splat_f32(0), (vector).part[0], lanes) } })

INLINE Floats unless_below(Floats values, Floats test, float least) {
  return _mm512_maskz_mov_ps(_mm512_cmp_ps_mask(test, splat_f32(least), _CMP_GE_OQ), values);
}

INLINE __m256 halves_added(Sixteen vector) {
  const __m512d both = _mm512_castps_pd(vector.part[0]);
  return _mm256_castpd_ps(_mm512_castpd512_pd256(both)) + _mm256_castpd_ps(_mm512_extractf64x4_pd(both, 1));
}
#else
#define ACROSS(high, low, lanes) \
  _mm256_castsi256_ps(_mm256_alignr_epi8(_mm256_castps_si256(high), _mm256_castps_si256(low), 4 * ((lanes) % 4)))
#define MIDDLE(high, low) _mm256_permute2f128_ps(low, high, 0x21)
#define JOINED(high, low, lanes) ((lanes) == 8 ? (Floats)(high) \
  : (lanes) < 4 ? ACROSS(MIDDLE(high, low), low, lanes) : ACROSS(high, MIDDLE(high, low), lanes))
#define lanes_up_over(vector, lanes, fill) ((Sixteen){ { \
  JOINED((vector).part[0], splat_f32(fill), 8 - (lanes)), JOINED((vector).part[1], (vector).part[0], 8 - (lanes)) } })
#define lanes_down(vector, lanes) ((Sixteen){ { \
  JOINED((vector).part[1], (vector).part[0], lanes), JOINED(splat_f32(0), (vector).part[1], lanes) } })

INLINE Floats unless_below(Floats values, Floats test, float least) {
  return _mm256_and_ps(values, _mm256_cmp_ps(test, splat_f32(least), _CMP_GE_OQ));
}

INLINE __m256 halves_added(Sixteen vector) { return vector.part[0] + vector.part[1]; }
#endif

#define lanes_up(vector, lanes) lanes_up_over(vector, lanes, 0)

/** The bits of floats that are not negative are in order as integers' are, and those are quicker to compare. */
INLINE Floats lesser(Floats a, Floats b) { return (Floats)WIDE(min_epi32)((Vector)a, (Vector)b); }
INLINE Floats flushed(Floats values) { return unless_below(values, values, LEAST); }
INLINE double flushed_scalar(double value) { return value < LEAST ? 0 : value; }

INLINE float total(Sixteen vector) {
  const __m256 eight = halves_added(vector);
  const __m128 four = _mm256_castps256_ps128(eight) + _mm256_extractf128_ps(eight, 1);
  const __m128 two = four + _mm_movehl_ps(four, four);
  return two[0] + two[1];
}

/** With `flushes`, a product that would be too small is 0, and is never formed. */
INLINE Floats product(Floats a, Floats b, bool flushes) {
  if (!flushes) return a * b;
  const Vector least = WIDE(sub_epi32)(splat_i32(LEAST_PRODUCT_BITS), (Vector)b);
#if PARTS == 1
  return _mm512_maskz_mul_ps(_mm512_cmpgt_epi32_mask((Vector)a, least), a, b);
#else
  return (Floats)((Vector)a & _mm256_cmpgt_epi32((Vector)a, least)) * b;
#endif
}

INLINE Sixteen add_product(Sixteen sum, Sixteen a, Sixteen b, bool flushes) {
  FOR_EACH_PART OF(sum) += product(OF(a), OF(b), flushes);
  return sum;
}

INLINE Sixteen scaled(Sixteen vector, float factor) {
  FOR_EACH_PART vector.part[part] *= factor;
  return vector;
}

INLINE void rescale(Cell *cells, size_t vectors, float factor) {
  for (size_t at = 0; at < vectors; at++) {
    cells[at].match = scaled(cells[at].match, factor);
    cells[at].insert = scaled(cells[at].insert, factor);
  }
}
