// Operations on the lanes of a vector, of 256 or 512 bits as the file is compiled, so that a kernel is written once.
// Loads and stores need no alignment, but are faster with it. A file that defines ONLY_256_BITS gets no more.
#pragma once
#include <immintrin.h>
#include "kernel.h"

#if defined __AVX512BW__ && !defined ONLY_256_BITS
#define VECTOR_BYTES 64
#define WIDE(operation) _mm512_##operation
#define WHOLE(operation) _mm512_##operation##_si512
typedef __m512i Vector;
/** These take C's own +, − and ×. The build never fuses a product with a sum. */
typedef __m512 Floats;
typedef __m512d Doubles;
#else
#define VECTOR_BYTES 32
#define WIDE(operation) _mm256_##operation
#define WHOLE(operation) _mm256_##operation##_si256
typedef __m256i Vector;
typedef __m256 Floats;
typedef __m256d Doubles;
#endif

/** Makes the compiler finish a vector at this point, before any that is pinned later. */
#define PIN(vector) __asm__ volatile("" : "+v"(vector))

INLINE Vector load(const void *from) { return WHOLE(loadu)(from); }
INLINE void store(void *to, Vector values) { WHOLE(storeu)(to, values); }
INLINE Floats load_f32(const float *from) { return WIDE(loadu_ps)(from); }
INLINE void store_f32(float *to, Floats values) { WIDE(storeu_ps)(to, values); }

INLINE Vector splat_i8(int8_t value) { return WIDE(set1_epi8)(value); }
INLINE Vector splat_i16(int16_t value) { return WIDE(set1_epi16)(value); }
INLINE Vector splat_i32(int32_t value) { return WIDE(set1_epi32)(value); }
INLINE Floats splat_f32(float value) { return WIDE(set1_ps)(value); }

// Sums and differences saturate in lanes of 8 and 16 bits, and wrap in lanes of 32.
INLINE Vector add_i8(Vector a, Vector b) { return WIDE(adds_epi8)(a, b); }
INLINE Vector add_u8(Vector a, Vector b) { return WIDE(adds_epu8)(a, b); }
INLINE Vector add_i16(Vector a, Vector b) { return WIDE(adds_epi16)(a, b); }
INLINE Vector add_i32(Vector a, Vector b) { return WIDE(add_epi32)(a, b); }
INLINE Vector subtract_i8(Vector a, Vector b) { return WIDE(subs_epi8)(a, b); }
INLINE Vector subtract_u8(Vector a, Vector b) { return WIDE(subs_epu8)(a, b); }

INLINE Vector max_i8(Vector a, Vector b) { return WIDE(max_epi8)(a, b); }
INLINE Vector max_u8(Vector a, Vector b) { return WIDE(max_epu8)(a, b); }
INLINE Vector max_i16(Vector a, Vector b) { return WIDE(max_epi16)(a, b); }
INLINE Vector max_i32(Vector a, Vector b) { return WIDE(max_epi32)(a, b); }

// shift_up(values, fill, bytes) moves the lanes up by up to 16 bytes, or in 512 bits by any multiple of 4, and
// brings in lanes of `fill` below them. All the lanes of `fill` must be alike, and `bytes` a constant.
#if VECTOR_BYTES == 64
#define shift_up(values, fill, bytes) ((bytes) % 4 == 0 \
  ? _mm512_alignr_epi32(values, fill, (16 - (bytes) / 4) & 15) \
  : _mm512_alignr_epi8(values, _mm512_alignr_epi32(values, fill, 12), (16 - (bytes)) & 15))

INLINE bool any_greater_i8(Vector a, Vector b) { return _mm512_cmpgt_epi8_mask(a, b) != 0; }
INLINE bool any_greater_u8(Vector a, Vector b) { return _mm512_cmpgt_epu8_mask(a, b) != 0; }
INLINE bool any_greater_i16(Vector a, Vector b) { return _mm512_cmpgt_epi16_mask(a, b) != 0; }
INLINE bool any_greater_i32(Vector a, Vector b) { return _mm512_cmpgt_epi32_mask(a, b) != 0; }
#else
#define shift_up(values, fill, bytes) ((bytes) == 16 \
  ? _mm256_permute2x128_si256(values, fill, 2) \
  : _mm256_alignr_epi8(values, _mm256_permute2x128_si256(values, fill, 2), (16 - (bytes)) & 15))

INLINE bool any_greater_i8(Vector a, Vector b) { return _mm256_movemask_epi8(_mm256_cmpgt_epi8(a, b)) != 0; }
INLINE bool any_greater_u8(Vector a, Vector b) { return !_mm256_testz_si256(subtract_u8(a, b), splat_i8(-1)); }
INLINE bool any_greater_i16(Vector a, Vector b) { return _mm256_movemask_epi8(_mm256_cmpgt_epi16(a, b)) != 0; }
INLINE bool any_greater_i32(Vector a, Vector b) { return _mm256_movemask_epi8(_mm256_cmpgt_epi32(a, b)) != 0; }
#endif

/** As shift_up, but each block of 16 bytes by itself, which is quicker. */
#define shift_in_blocks(values, fill, bytes) WIDE(alignr_epi8)(values, fill, 16 - (bytes))

/** Spreads the last lane of each block of 16 bytes over its block. */
INLINE Vector spread_last(Vector values, size_t lane_bytes) {
  const int32_t sources = lane_bytes == 1 ? 0x0f0f0f0f : lane_bytes == 2 ? 0x0f0e0f0e : 0x0f0e0d0c;
  return WIDE(shuffle_epi8)(values, splat_i32(sources));
}

/**
 * Defines earlier_max_TYPE, in which each lane becomes the greatest of `fill` and the lanes before it;
 * running_max_TYPE, which counts the lane itself too; and greatest_TYPE, the greatest of all the lanes.
 */
#define DEFINE_MAXIMA(type, Lane) \
  INLINE Vector earlier_max_##type(Vector values, Vector fill) { \
    if (sizeof(Lane) <= 1) values = max_##type(values, shift_in_blocks(values, fill, 1)); \
    if (sizeof(Lane) <= 2) values = max_##type(values, shift_in_blocks(values, fill, 2)); \
    values = max_##type(values, shift_in_blocks(values, fill, 4)); \
    values = max_##type(values, shift_in_blocks(values, fill, 8)); \
    const Vector tops = spread_last(values, sizeof(Lane)); \
    values = max_##type(shift_in_blocks(values, fill, sizeof(Lane)), shift_up(tops, fill, 16)); \
    if (VECTOR_BYTES == 32) return values; \
    return max_##type(values, max_##type(shift_up(tops, fill, 32), shift_up(tops, fill, 48))); \
  } \
  INLINE Vector running_max_##type(Vector values, Vector fill) { \
    return max_##type(values, earlier_max_##type(values, fill)); \
  } \
  INLINE Lane greatest_##type(Vector values) { \
    typedef Lane Lanes __attribute__((vector_size(VECTOR_BYTES))); \
    /* Any lane of the vector is a harmless fill. */ \
    return ((Lanes)running_max_##type(values, values))[VECTOR_BYTES / sizeof(Lane) - 1]; \
  }

DEFINE_MAXIMA(i8, int8_t)
DEFINE_MAXIMA(u8, uint8_t)
DEFINE_MAXIMA(i16, int16_t)
DEFINE_MAXIMA(i32, int32_t)
