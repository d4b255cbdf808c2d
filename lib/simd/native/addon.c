// The add-on's boundary with Node: finds what the processor supports, and calls kernels with checked arguments.
// This file alone is compiled for any x86-64 processor.
#define NAPI_VERSION 8
#include <cpuid.h>
#include <node_api.h>
#include "kernel.h"

extern const Kernel *__start_kernel_list[] __attribute__((weak, visibility("hidden")));
extern const Kernel *__stop_kernel_list[] __attribute__((weak, visibility("hidden")));

/** Bits of XCR0: the registers that the system saves when it switches threads. */
enum { SAVES_256_BITS = 0x06, SAVES_512_BITS = 0xe6 };

static bool has(unsigned bits, unsigned wanted) {
  return (bits & wanted) == wanted;
}

static Level supported_level(void) {
  unsigned a, b, c, d, saved;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !has(c, bit_OSXSAVE | bit_AVX | bit_POPCNT)) return NO_LEVEL;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!has(saved, SAVES_256_BITS) || !__get_cpuid_count(7, 0, &a, &b, &c, &d)) return NO_LEVEL;
  if (!has(b, bit_AVX2 | bit_BMI | bit_BMI2)) return NO_LEVEL;
  return has(saved, SAVES_512_BITS) && has(b, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL) ? AVX512 : AVX2;
}

static bool is_intel(void) {
  unsigned a, b, c, d;
  return __get_cpuid(0, &a, &b, &c, &d) && b == signature_INTEL_ebx;
}

static napi_value number(napi_env env, double value) {
  napi_value result = NULL;
  napi_create_double(env, value, &result);
  return result;
}

static bool read_argument(napi_env env, napi_value value, ArgumentType type, Argument *argument) {
  *argument = (Argument){ 0 };
  if (type == NUMBER) {
    if (napi_get_value_double(env, value, &argument->number) != napi_ok) return false;
    const double given = argument->number;
    argument->whole = given >= 0 && given <= UINT32_MAX && given == (uint32_t)given ? (size_t)given : NOT_WHOLE;
    return true;
  }
  napi_typedarray_type found;
  return napi_get_typedarray_info(env, value, &found, &argument->length, &argument->data, NULL, NULL) == napi_ok
    && INT8_ARRAY + found == type;
}

static napi_value call_kernel(napi_env env, napi_callback_info call) {
  napi_value values[MOST_ARGUMENTS];
  Argument arguments[MOST_ARGUMENTS];
  size_t count = MOST_ARGUMENTS;
  void *data;
  if (napi_get_cb_info(env, call, &count, values, NULL, &data) != napi_ok) return NULL;
  const Kernel *kernel = data;
  for (size_t at = 0; kernel->types[at] != NO_ARGUMENT; at++) {
    if (read_argument(env, values[at], kernel->types[at], &arguments[at])) continue;
    napi_throw_type_error(env, kernel->name, "a kernel's argument is missing or of the wrong type");
    return NULL;
  }
  const Outcome outcome = kernel->run(arguments);
  if (!outcome.broken) return number(env, outcome.value);
  napi_throw_range_error(env, kernel->name, outcome.broken);
  return NULL;
}

/** How many bytes of a Uint8Array come before the first cache line that starts in it. */
static napi_value bytes_to_cache_line(napi_env env, napi_callback_info call) {
  napi_value value;
  Argument array;
  size_t count = 1;
  if (napi_get_cb_info(env, call, &count, &value, NULL, NULL) != napi_ok) return NULL;
  return read_argument(env, value, UINT8_ARRAY, &array) ? number(env, -(uintptr_t)array.data % 64) : NULL;
}

static void add_function(napi_env env, napi_value object, const char *name, napi_callback callback, const void *data) {
  napi_value function;
  if (napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, (void *)data, &function) != napi_ok) return;
  napi_set_named_property(env, object, name, function);
}

/** Exports `levels`, which has the kernels of each level that the processor supports, and of no other. */
NAPI_MODULE_INIT() {
  napi_value levels, kernels, intel;
  if (napi_create_array(env, &levels) != napi_ok) return NULL;
  for (Level level = NO_LEVEL, highest = supported_level(); level <= highest; level++) {
    if (napi_create_object(env, &kernels) != napi_ok) return NULL;
    for (const Kernel **entry = __start_kernel_list; entry < __stop_kernel_list; entry++) {
      if ((*entry)->level == level) add_function(env, kernels, (*entry)->name, call_kernel, *entry);
    }
    napi_set_element(env, levels, level, kernels);
  }
  napi_set_named_property(env, exports, "levels", levels);
  if (napi_get_boolean(env, is_intel(), &intel) != napi_ok) return NULL;
  napi_set_named_property(env, exports, "isIntel", intel);
  add_function(env, exports, "bytesToCacheLine", bytes_to_cache_line, NULL);
  return exports;
}

// A compiler may turn a loop or an assignment into a call of these, and no C library is linked.

void *memset(void *target, int byte, size_t count) {
  void *at = target;
  __asm__ volatile("rep stosb" : "+D"(at), "+c"(count) : "a"(byte) : "memory");
  return target;
}

void *memcpy(void *restrict target, const void *restrict source, size_t count) {
  void *at = target;
  __asm__ volatile("rep movsb" : "+D"(at), "+S"(source), "+c"(count) : : "memory");
  return target;
}
