// How the filter kernels are given their work: a table, a batch's residues, a span for each sequence to be scored,
// and room for as many results. ../native-filters.ts calls them.
#pragma once
#include "lanes.h"

#define FILTER_ARGUMENTS UINT8_ARRAY, UINT8_ARRAY, UINT32_ARRAY, FLOAT64_ARRAY

/** The head of every table, as ../table.ts makes it. */
typedef struct {
  uint8_t codes[256];
  int32_t parameters[16];
  uint8_t body[];
} Table;

typedef struct {
  uint32_t start, end;
} Span;

typedef struct {
  const Table *table;
  size_t body_bytes;
  /** One more than the greatest of the table's codes. */
  size_t symbols;
  const uint8_t *residues;
  size_t residue_count;
  const Span *spans;
  size_t count;
  double *results;
} Filter;

INLINE size_t count_symbols(const uint8_t codes[256]) {
  Vector greatest = splat_i8(0);
  for (size_t at = 0; at < 256; at += VECTOR_BYTES) greatest = max_u8(greatest, load(codes + at));
  return greatest_u8(greatest) + 1;
}

/** False unless the table has a head, and every span lies within the residues and has a place for its result. */
INLINE bool read_filter(const Argument *arguments, Filter *filter) {
  if (arguments[0].length < sizeof(Table) || (uintptr_t)arguments[0].data % sizeof(int32_t) != 0) return false;
  *filter = (Filter){
    .table = arguments[0].data, .body_bytes = arguments[0].length - sizeof(Table),
    .symbols = count_symbols(arguments[0].data),
    .residues = arguments[1].data, .residue_count = arguments[1].length,
    .spans = arguments[2].data, .count = arguments[2].length / 2,
    .results = arguments[3].data,
  };
  for (const Span *span = filter->spans; span < filter->spans + filter->count; span++) {
    if (span->start > span->end || span->end > filter->residue_count) return false;
  }
  return filter->count <= arguments[3].length;
}
