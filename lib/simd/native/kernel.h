// How a kernel of the add-on is declared. Any `native/*.c` under lib is compiled once for each width, and its kernels
// register themselves; `NAME.avx512.c` is compiled for AVX-512 alone.
//
//   KERNEL(total, INT32_ARRAY, NUMBER) {
//     const int32_t *values = arguments[0].data;
//     const size_t count = arguments[1].whole;
//     REQUIRE(count <= arguments[0].length);
//     …
//     return answer(sum);
//   }
//
// A kernel keeps no state, allocates nothing and calls no library. The frame checks the types of its arguments; before
// it touches an array, the kernel must REQUIRE that every index it will use is within that array's length.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** The arrays are in the order of Node-API's own list, from 1. */
typedef enum {
  NO_ARGUMENT,
  INT8_ARRAY, UINT8_ARRAY, CLAMPED_ARRAY, INT16_ARRAY, UINT16_ARRAY, INT32_ARRAY, UINT32_ARRAY,
  FLOAT32_ARRAY, FLOAT64_ARRAY,
  NUMBER,
} ArgumentType;

typedef struct {
  /** Of an array: its first element, which need not be on a vector's boundary, and the number of elements. */
  void *data;
  size_t length;
  /** Of a number: its value, and the same as a count. That is NOT_WHOLE unless it is a whole number below 2³². */
  double number;
  size_t whole;
} Argument;

/** Too large for any length check, yet a product with a small number does not overflow. */
#define NOT_WHOLE ((size_t)1 << 40)
#define MOST_ARGUMENTS 12

typedef struct {
  double value;
  /** The requirement that the arguments broke, if any. It becomes a RangeError. */
  const char *broken;
} Outcome;

/** What a kernel needs of the processor. lib/simd/native.ts has the same numbers. */
typedef enum { NO_LEVEL, AVX2, AVX512 } Level;

typedef struct {
  const char *name;
  Level level;
  Outcome (*run)(const Argument *arguments);
  ArgumentType types[MOST_ARGUMENTS + 1];
} Kernel;

static inline Outcome answer(double value) {
  return (Outcome){ value, NULL };
}

#define REQUIRE(condition) do { if (!(condition)) return (Outcome){ 0, #condition }; } while (0)

/** The linker gathers the section into one list. The build defines LEVEL. */
#define KERNEL(name, ...) \
  static Outcome run_##name(const Argument *arguments); \
  static const Kernel kernel_##name = { #name, LEVEL, run_##name, { __VA_ARGS__ } }; \
  static const Kernel *entry_##name __attribute__((used, section("kernel_list"))) = &kernel_##name; \
  static Outcome run_##name(const Argument *arguments)

/** For a function whose flags or counts must be compiled as constants at each call. */
#define INLINE static inline __attribute__((always_inline))
/** Before a loop with a constant count, so that the arrays that it indexes can live in registers. */
#define UNROLLED _Pragma("GCC unroll 16")
