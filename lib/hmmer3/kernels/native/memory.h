// These kernels stand in for those of ../assembly/, which state their recurrences and layouts. They take the same
// numbers, after the WebAssembly memory that the addresses refer to.
#pragma once
#include "lanes.h"

#define CODES 32
/** More than any model needs, and few enough that no product of sizes overflows. */
#define MOST_VECTORS 65536

/** Whether so many bytes, from the address that is argument `place`, lie within the memory. */
#define HOLDS(place, bytes) (arguments[place].whole + (bytes) <= arguments[0].length)
#define AT(place) ((void *)((uint8_t *)arguments[0].data + arguments[place].whole))

/** Whatever the memory holds, this is a row of the table. */
INLINE size_t code_of(uint8_t residue) { return residue % CODES; }
