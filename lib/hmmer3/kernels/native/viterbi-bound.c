// Whether each of some targets may pass the Viterbi filter. A short model's row stays in registers. A row of few
// vectors mostly waits for the row before it, so then two targets go side by side.
#include "memory.h"

#define LANES (VECTOR_BYTES / 2)
#define HELD_VECTORS (VECTOR_BYTES == 64 ? 12 : 5)
#define PAIRED_VECTORS (VECTOR_BYTES == 64 ? 8 : 5)

typedef Vector __attribute__((aligned(1))) Words;
typedef struct { Words entry, exit, open_insert, extend, open_delete; } Moves;
typedef struct { Words across, limits, lowest_insert; Moves moves[]; } Table;
typedef struct { Words onward, insert; } Cell;

typedef struct __attribute__((packed)) { uint32_t start, end; int32_t repays, enough, may_reach; } Target;

typedef struct {
  const Table *table;
  const uint8_t *memory;
  size_t memory_bytes;
  Target *next, *end;
} Queue;

/** Without a target, it only keeps the other stream company. */
typedef struct {
  Target *target;
  const uint8_t *residues;
  size_t left;
  int repays, enough;
  Vector stop, carry;
} Stream;

/** What runs along a row. */
typedef struct { Vector before, deleted, best; } Front;

INLINE Vector wrapping_add(Vector a, Vector b) { return WIDE(add_epi16)(a, b); }

INLINE void step(Front *front, Cell *cell, const Moves *node, Vector match, Vector carry) {
  Vector matched = wrapping_add(max_i16(front->before, node->entry), match), inserted = cell->insert;
  front->before = max_i16(cell->onward, carry);
  PIN(matched);
  PIN(front->before);
  Vector onward = max_i16(max_i16(inserted, front->deleted), matched);
  PIN(onward);
  inserted = max_i16(wrapping_add(matched, node->open_insert), wrapping_add(inserted, node->extend));
  front->deleted = max_i16(front->deleted, wrapping_add(matched, node->open_delete));
  front->best = max_i16(front->best, wrapping_add(matched, node->exit));
  PIN(inserted);
  PIN(front->best);
  *cell = (Cell){ onward, inserted };
}

/** With `is_held`, the number of vectors is a constant. */
#define FOR_EACH_VECTOR(statement) \
  if (is_held) { UNROLLED for (size_t at = 0; at < vectors; at++) statement; } \
  else { for (size_t at = 0; at < vectors; at++) statement; }

/** Takes the next target, or else what is left of the other stream's. What lies past the memory is left out. */
INLINE void restart(Stream *stream, const Stream *other, Queue *queue, Cell *cells, size_t vectors, bool is_held) {
  if (queue->next < queue->end) {
    Target *const target = queue->next++;
    const size_t end = target->end < queue->memory_bytes ? target->end : queue->memory_bytes;
    const size_t start = target->start < end ? target->start : end;
    *stream = (Stream){
      target, queue->memory + start, end - start, (int16_t)target->repays, (int16_t)target->enough, { 0 }, { 0 },
    };
    target->may_reach = false;
  } else {
    *stream = *other;
    stream->target = NULL;
  }
  stream->stop = splat_i16((int16_t)(stream->repays < stream->enough ? stream->repays : stream->enough - 1));
  stream->carry = splat_i16(INT16_MIN);
  FOR_EACH_VECTOR(cells[at] = ((Cell){ stream->carry, queue->table->lowest_insert }))
}

/** Returns whether the row has reached enough. */
INLINE bool fill_row(Stream *stream, size_t row, const Table *table, Cell *cells, size_t vectors, bool is_held) {
  const Vector lowest = splat_i16(INT16_MIN);
  const Words *match = (const Words *)(table->moves + vectors) + code_of(stream->residues[row]) * vectors;
  // The moves are to be read where they lie, and not copied to registers that the cells need.
  __asm__ volatile("" : "+r"(match), "+r"(table));
  const Vector last = max_i16(cells[vectors - 1].onward, stream->carry);
  Front front = { shift_up(last, lowest, 2), lowest, lowest };
  FOR_EACH_VECTOR(step(&front, cells + at, table->moves + at, match[at], stream->carry))

  if (__builtin_expect(any_greater_i16(front.best, stream->stop), false)) {
    const int top = greatest_i16(front.best);
    if (top >= stream->enough) {
      if (stream->target) stream->target->may_reach = true;
      stream->left = row + 1;
      return true;
    }
    stream->enough -= top - stream->repays;
    const Vector fall = splat_i16((int16_t)(stream->repays - top));
    front.deleted = add_i16(front.deleted, fall);
    FOR_EACH_VECTOR(cells[at] = ((Cell){
      add_i16(cells[at].onward, fall), max_i16(add_i16(cells[at].insert, fall), table->lowest_insert) }))
  }
  Vector entering = stream->carry = shift_up(add_i16(front.deleted, table->across), lowest, 2);
  for (int lane = 1; lane < LANES && any_greater_i16(entering, table->limits); lane++) {
    entering = shift_up(add_i16(entering, table->across), lowest, 2);
    stream->carry = max_i16(stream->carry, entering);
  }
  return false;
}

/** `other_cells` is NULL for a single stream. */
INLINE void run_all(Queue queue, Cell *cells, Cell *other_cells, size_t vectors, bool is_held) {
  Stream one = { 0 }, other = { 0 };
  for (;;) {
    if (queue.next == queue.end && !(one.target && one.left) && !(other.target && other.left)) return;
    if (one.left == 0) restart(&one, &other, &queue, cells, vectors, is_held);
    if (other_cells && other.left == 0) restart(&other, &one, &queue, other_cells, vectors, is_held);
    size_t rows = other_cells && other.left < one.left ? other.left : one.left;
    for (size_t row = 0; row < rows; row++) {
      if (fill_row(&one, row, queue.table, cells, vectors, is_held)) rows = row + 1;
      if (other_cells && fill_row(&other, row, queue.table, other_cells, vectors, is_held)) rows = row + 1;
    }
    one.residues += rows, one.left -= rows;
    if (other_cells) other.residues += rows, other.left -= rows;
  }
}

INLINE void run_held(Queue queue, size_t vectors) {
  Cell cells[HELD_VECTORS] = { 0 }, other_cells[HELD_VECTORS] = { 0 };
  if (vectors <= PAIRED_VECTORS && queue.end - queue.next > 1) run_all(queue, cells, other_cells, vectors, true);
  else if (vectors <= HELD_VECTORS) run_all(queue, cells, NULL, vectors, true);
}

KERNEL(hmmer3_viterbiMayReach, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  enum { TABLE = 1, VECTORS, TARGETS, COUNT, CELLS };
  const size_t vectors = arguments[VECTORS].whole, count = arguments[COUNT].whole;
  REQUIRE(vectors >= 1 && vectors <= MOST_VECTORS && HOLDS(TARGETS, count * sizeof(Target)));
  REQUIRE(HOLDS(TABLE, sizeof(Table) + vectors * (sizeof(Moves) + CODES * VECTOR_BYTES)));
  REQUIRE(HOLDS(CELLS, vectors * sizeof(Cell)));
  const Queue queue = { AT(TABLE), arguments[0].data, arguments[0].length, AT(TARGETS), (Target *)AT(TARGETS) + count };
#define CASE(vectors) case vectors: run_held(queue, vectors); break;
  switch (vectors <= HELD_VECTORS ? vectors : 0) {
    CASE(1) CASE(2) CASE(3) CASE(4) CASE(5) CASE(6) CASE(7) CASE(8) CASE(9) CASE(10) CASE(11) CASE(12)
    default: run_all(queue, AT(CELLS), NULL, vectors, false);
  }
  return answer(0);
}
