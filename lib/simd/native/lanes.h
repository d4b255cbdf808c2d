// Operations on the lanes of a vector, of 256 or 512 bits as the file is compiled, so that a kernel is written once.
// Loads and stores need no alignment, but are faster with it.
#pragma once
#include <immintrin.h>
#include "kernel.h"

#ifdef __AVX512BW__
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

// shift_up(values, fill, bytes) moves the lanes up by 1, 2, 4, 8 or 16 bytes, or by half a vector, and brings in
// lanes of `fill` below them. All the lanes of `fill` must be alike, and `bytes` a constant.
#if VECTOR_BYTES == 64
#define shift_up(values, fill, bytes) ((bytes) % 4 == 0 \
  ? _mm512_alignr_epi32(values, fill, (16 - (bytes) / 4) & 15) \
  : _mm512_alignr_epi8(values, _mm512_alignr_epi32(values, fill, 12), (16 - (bytes)) & 15))

INLINE bool any_greater_i8(Vector a, Vector b) { return _mm512_cmpgt_epi8_mask(a, b) != 0; }
INLINE bool any_greater_i16(Vector a, Vector b) { return _mm512_cmpgt_epi16_mask(a, b) != 0; }
INLINE bool any_greater_i32(Vector a, Vector b) { return _mm512_cmpgt_epi32_mask(a, b) != 0; }
#else
#define shift_up(values, fill, bytes) ((bytes) == 16 \
  ? _mm256_permute2x128_si256(values, fill, 2) \
  : _mm256_alignr_epi8(values, _mm256_permute2x128_si256(values, fill, 2), (16 - (bytes)) & 15))

INLINE bool any_greater_i8(Vector a, Vector b) { return _mm256_movemask_epi8(_mm256_cmpgt_epi8(a, b)) != 0; }
INLINE bool any_greater_i16(Vector a, Vector b) { return _mm256_movemask_epi8(_mm256_cmpgt_epi16(a, b)) != 0; }
INLINE bool any_greater_i32(Vector a, Vector b) { return _mm256_movemask_epi8(_mm256_cmpgt_epi32(a, b)) != 0; }
#endif

/** Defines running_max_TYPE, in which each lane becomes the greatest up to it, and greatest_TYPE, of all the lanes. */
#define DEFINE_MAXIMA(type, Lane) \
  INLINE Vector running_max_##type(Vector values, Vector lowest) { \
    if (sizeof(Lane) <= 1) values = max_##type(values, shift_up(values, lowest, 1)); \
    if (sizeof(Lane) <= 2) values = max_##type(values, shift_up(values, lowest, 2)); \
    values = max_##type(values, shift_up(values, lowest, 4)); \
    values = max_##type(values, shift_up(values, lowest, 8)); \
    if (VECTOR_BYTES == 64) values = max_##type(values, shift_up(values, lowest, 16)); \
    return max_##type(values, shift_up(values, lowest, VECTOR_BYTES / 2)); \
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
