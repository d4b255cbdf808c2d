// The best single domain, with one sequence in each lane (Rognes 2011).
//
// A node's emissions fit in a register or two, so one permutation looks up every lane's score. There is no carry, and
// no lane is lost to a model's length. A pass along the model fills several rows at once, which keeps all but the last
// of them in registers. Between passes, a lane whose sequence has ended takes the next. The longest go first, so that
// the lanes run dry together.
//
// It also gives each sequence's reach: the residues after which every exit is more than a margin under the best.
#include "recurrence.h"

/** A lane's residues for one pass are one 64-bit load. */
enum { MOST_ROWS = 8, MOST_LANES = VECTOR_BYTES / 2, SYMBOLS = 32 };

/** The rows of a pass: as many as the registers hold. */
enum { GLOBAL_ROWS = 6, LOCAL_ROWS = 4 };

/** The table's body has each node's match and insert scores by symbol, then these. 16-bit lanes are stored twice. */
typedef struct {
  int32_t open_insert, open_delete, entry, exit;
} Node;

typedef uint32_t LaneSet;

/** Gives out the sequences in rounds: each takes those from `shortest` residues up to the round before. */
typedef struct {
  size_t next;
  uint64_t shortest, too_long;
} Queue;

enum { FIRST_ROUND = 2048, LAST_ROUND = 128 };

/** The next sequence, or the count of them when none is left. */
static size_t take(Queue *queue, const Filter *filter) {
  for (;;) {
    while (queue->next < filter->count) {
      const Span span = filter->spans[queue->next++];
      if (span.end - span.start - queue->shortest < queue->too_long - queue->shortest) return queue->next - 1;
    }
    if (queue->shortest == 0) return filter->count;
    *queue = (Queue){ 0, queue->shortest > LAST_ROUND ? queue->shortest / 2 : 0, queue->shortest };
  }
}

typedef struct {
  size_t sequence[MOST_LANES];
  /** Positions in the batch, and the residues that are left. */
  uint32_t position[MOST_LANES], reach[MOST_LANES], left[MOST_LANES];
} Lanes;

INLINE Vector select_lanes(LaneSet set, Vector chosen, Vector other, int size) {
  return size == 2 ? _mm512_mask_mov_epi16(other, set, chosen) : _mm512_mask_mov_epi32(other, set, chosen);
}

INLINE LaneSet at_least(Vector a, Vector b, int size) {
  return size == 2 ? _mm512_cmpge_epi16_mask(a, b) : _mm512_cmpge_epi32_mask(a, b);
}

/** For each lane, the entry of a table of 32 that its low five bits name. */
INLINE Vector look_up(const uint8_t *table, Vector indexes, int size) {
  if (size == 2) return _mm512_permutexvar_epi16(indexes, load(table));
  return _mm512_permutex2var_epi32(load(table), indexes, load(table + VECTOR_BYTES));
}

/** The lanes with more than `rows` residues left. */
INLINE LaneSet longer_than(const Lanes *lanes, uint32_t rows, int size) {
  const LaneSet low = _mm512_cmpgt_epu32_mask(load(lanes->left), splat_i32(rows));
  return size == 4 ? low : low | (LaneSet)_mm512_cmpgt_epu32_mask(load(lanes->left + 16), splat_i32(rows)) << 16;
}

/** Eight residues, the first in the low byte. Those past the end of the batch are zeros. */
INLINE uint64_t residues_at(const Filter *filter, size_t position) {
  uint64_t residues = 0;
  if (__builtin_expect(position + MOST_ROWS <= filter->residue_count, true)) {
    __builtin_memcpy(&residues, filter->residues + position, MOST_ROWS);
    __builtin_prefetch((const void *)((uintptr_t)filter->residues + position + 2 * MOST_ROWS));
  } else {
    for (size_t at = filter->residue_count; at > position; at--) residues = residues << 8 | filter->residues[at - 1];
  }
  return residues;
}

/** Transposes the lanes' next residues into a vector of symbols for each row. */
INLINE void read_symbols(const Filter *filter, const Lanes *lanes, Vector *symbols, int rows, int size) {
  // By half of the rows; then, for 16-bit lanes, the even lanes and the odd.
  uint32_t quartets[2][2][16];
  UNROLLED for (int lane = 0; lane < VECTOR_BYTES / size; lane++) {
    const uint64_t residues = residues_at(filter, lanes->position[lane]);
    const int parity = size == 2 ? lane % 2 : 0, place = size == 2 ? lane / 2 : lane;
    quartets[0][parity][place] = residues;
    if (rows > 4) quartets[1][parity][place] = residues >> 32;
  }
  // An alphabet gives a letter the same code in either case, and every other byte the code of byte 0.
  const uint8_t *codes = filter->table->codes;
  const Vector letters = _mm512_cvtepu8_epi16(_mm256_loadu_si256((const void *)(codes + '@')));
  UNROLLED for (int row = 0; row < rows; row++) {
    Vector bytes = _mm512_srli_epi32(load(quartets[row / 4][0]), row % 4 * 8);
    if (size == 2) {
      const Vector odd = _mm512_rolv_epi32(load(quartets[row / 4][1]), splat_i32((48 - row % 4 * 8) % 32));
      bytes = _mm512_mask_mov_epi16(bytes, 0xaaaaaaaa, odd);
    }
    const LaneSet is_letter = _mm512_cmpeq_epi16_mask(bytes & splat_i16(0xc0), splat_i16('@'));
    symbols[row] = _mm512_mask_permutexvar_epi16(splat_i16(codes[0]), is_letter, bytes, letters);
  }
}

/** Fills `rows` rows below `cells`, or below an empty row in the `fresh` lanes; gives each row's best exit. */
INLINE void pass(
  const Table *table, StoredCell *cells, LaneSet fresh, const Vector *symbols, Vector *exits,
  int rows, bool local, int size
) {
  const size_t length = (uint32_t)table->parameters[ROW_LENGTH];
  const Vector wing = splat(table->parameters[WING_ENTRY], size);
  const uint8_t *scores = table->body;
  const Node *node = (const Node *)(scores + length * 2 * SYMBOLS * size);
  Front fronts[MOST_ROWS];
  UNROLLED for (int row = 0; row < rows; row++) {
    fronts[row] = (Front){ splat(table->parameters[FIRST_ENTRY], size), wing, lowest(size) };
  }
  for (StoredCell *stored = cells; stored < cells + length; stored++, node++, scores += 2 * SYMBOLS * size) {
    const Moves moves = {
      splat_i32(node->open_insert), splat_i32(node->open_delete), splat_i32(node->entry), splat_i32(node->exit),
    };
    // Each row's M is made a step early, which frees the register that the row above is about to write.
    Vector match = matched(&fronts[0], look_up(scores, symbols[0], size), moves, local, size), next = match;
    PIN(match);
    Cell cell = {
      select_lanes(fresh, wing, load(stored->reached), size),
      select_lanes(fresh, lowest(size), load(stored->inserting), size),
    };
    UNROLLED for (int row = 0; row < rows; row++, match = next) {
      if (row + 1 < rows) next = matched(&fronts[row + 1], look_up(scores, symbols[row + 1], size), moves, local, size);
      PIN(next);
      const Vector insert = look_up(scores + SYMBOLS * size, symbols[row], size);
      cell = finish_step(&fronts[row], cell, match, insert, moves, local, size);
      PIN(cell.reached);
      PIN(fronts[row].deletion);
    }
    store(stored->reached, cell.reached);
    store(stored->inserting, cell.inserting);
  }
  UNROLLED for (int row = 0; row < rows; row++) exits[row] = local ? fronts[row].best : fronts[row].deletion;
}

/** Moves every lane on by `rows` residues, or to its end; and the reach of the `near` lanes with it. */
INLINE void move_on(Lanes *lanes, int rows, LaneSet near, int size) {
  UNROLLED for (int lane = 0; lane < VECTOR_BYTES / size; lane += 16) {
    const Vector taken = _mm512_min_epu32(load(lanes->left + lane), splat_i32(rows));
    const Vector position = add_i32(load(lanes->position + lane), taken);
    store(lanes->left + lane, _mm512_sub_epi32(load(lanes->left + lane), taken));
    store(lanes->position + lane, position);
    store(lanes->reach + lane, select_lanes(near >> lane, position, load(lanes->reach + lane), 4));
  }
}

typedef struct {
  uint32_t *values;
  int32_t margin;
} Reaches;

INLINE void filter_all(const Filter *filter, StoredCell *cells, Reaches reaches, int rows, bool local, int size) {
  Queue queue = { 0, FIRST_ROUND, UINT64_MAX };
  Lanes lanes = { 0 };
  Vector best = lowest(size), symbols[MOST_ROWS], exits[MOST_ROWS];
  LaneSet busy = 0, fresh = size == 2 ? UINT32_MAX : UINT16_MAX;
  for (;;) {
    for (LaneSet set = fresh; set; set &= set - 1) {
      const int lane = __builtin_ctz(set);
      const size_t sequence = lanes.sequence[lane] = take(&queue, filter);
      if (sequence == filter->count) break;
      lanes.position[lane] = filter->spans[sequence].start;
      lanes.left[lane] = filter->spans[sequence].end - filter->spans[sequence].start;
      busy |= 1u << lane;
    }
    if (!busy) return;
    read_symbols(filter, &lanes, symbols, rows, size);
    pass(filter->table, cells, fresh, symbols, exits, rows, local, size);

    Vector latest = lowest(size);
    UNROLLED for (int row = 0; row < rows; row++) {
      latest = select_lanes(longer_than(&lanes, row, size), larger(latest, exits[row], size), latest, size);
    }
    best = select_lanes(fresh, latest, larger(best, latest, size), size);
    const Vector least = add(best, splat(-reaches.margin, size), size);
    fresh = busy & ~longer_than(&lanes, rows, size);
    busy &= ~fresh;
    move_on(&lanes, rows, at_least(latest, least, size), size);
    for (LaneSet set = fresh; set; set &= set - 1) {
      const int lane = __builtin_ctz(set);
      const size_t sequence = lanes.sequence[lane];
      filter->results[sequence] = size == 2 ? ((__v32hi)best)[lane] : ((__v16si)best)[lane];
      reaches.values[sequence] = lanes.reach[lane] - filter->spans[sequence].start;
    }
  }
}

/** After the filter's arguments come room for a row, room for the reaches, and their margin. */
INLINE Outcome run(const Argument *arguments, int size) {
  Filter filter;
  REQUIRE(read_filter(arguments, &filter));
  const size_t length = (uint32_t)filter.table->parameters[ROW_LENGTH];
  REQUIRE(filter.symbols <= SYMBOLS && filter.body_bytes == length * (2 * SYMBOLS * size + sizeof(Node)));
  REQUIRE(arguments[4].length >= length * sizeof(StoredCell));
  REQUIRE(arguments[5].length >= filter.count && arguments[6].whole <= INT16_MAX);
  const Reaches reaches = { arguments[5].data, arguments[6].whole };
  if (filter.table->parameters[IS_LOCAL]) filter_all(&filter, arguments[4].data, reaches, LOCAL_ROWS, true, size);
  else filter_all(&filter, arguments[4].data, reaches, GLOBAL_ROWS, false, size);
  return answer(0);
}

KERNEL(viterbiBoundsAcross, FILTER_ARGUMENTS, UINT8_ARRAY, UINT32_ARRAY, NUMBER) { return run(arguments, 2); }
KERNEL(bestDomainsAcross, FILTER_ARGUMENTS, UINT8_ARRAY, UINT32_ARRAY, NUMBER) { return run(arguments, 4); }
