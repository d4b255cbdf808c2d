// The best single domain, striped along the model: ../assembly/best-domain.ts with wider vectors.
//
// The wider the vector, the shorter a row and the longer the wait for its carry. So four sequences are under way,
// each in a slot: two go through a row side by side while the other two wait.
#include "recurrence.h"

enum { SLOTS = 4 };

/** The table's body has these for each vector of nodes, then an Emissions for each symbol and vector of nodes. */
typedef struct {
  uint8_t webassembly_rows[4][VECTOR_BYTES];
  uint8_t open_insert[VECTOR_BYTES], open_delete[VECTOR_BYTES], entry[VECTOR_BYTES], exit[VECTOR_BYTES];
} Nodes;

typedef struct {
  /** What the next row needs of the last: its carry, and its X moved to the first vector. */
  Vector carry, diagonal;
  Vector best;
  StoredCell *row;
  const uint8_t *residue, *end;
  double *result;
} Slot;

typedef struct {
  Vector first, wing;
  const uint8_t *codes;
  const Nodes *nodes;
  const Emissions *emissions;
  size_t vectors;
} Model;

INLINE Vector shift_one_lane(Vector values, Vector fill, int size) {
  return size == 2 ? shift_up(values, fill, 2) : shift_up(values, fill, 4);
}

/** Takes one slot, or two, through the residue that lies `offset` ahead. */
INLINE void advance_row(const Model *model, Slot *slots, int count, size_t offset, bool local, int size) {
  const Emissions *emissions[2];
  StoredCell *rows[2];
  Vector carries[2], reached[2];
  Front fronts[2];
  UNROLLED for (int at = 0; at < count; at++) {
    emissions[at] = model->emissions + model->codes[slots[at].residue[offset]] * model->vectors;
    rows[at] = slots[at].row;
    carries[at] = slots[at].carry;
    fronts[at] = (Front){ slots[at].diagonal, model->wing, slots[at].best };
  }
  size_t vector = 0;
  do {
    const Nodes *nodes = &model->nodes[vector];
    const Moves moves = { load(nodes->open_insert), load(nodes->open_delete), load(nodes->entry), load(nodes->exit) };
    UNROLLED for (int at = 0; at < count; at++) {
      StoredCell *stored = &rows[at][vector];
      const Emissions *emitted = &emissions[at][vector];
      const Cell above = { larger(load(stored->reached), carries[at], size), load(stored->inserting) };
      const Cell cell = step(&fronts[at], above, load(emitted->match), load(emitted->insert), moves, local, size);
      store(stored->reached, reached[at] = cell.reached);
      store(stored->inserting, cell.inserting);
    }
  } while (++vector < model->vectors);
  UNROLLED for (int at = 0; at < count; at++) {
    const Vector deletion = fronts[at].deletion;
    slots[at].carry = size == 2 ? earlier_max_i16(deletion, model->wing) : earlier_max_i32(deletion, model->wing);
    slots[at].diagonal = shift_one_lane(larger(reached[at], slots[at].carry, size), model->first, size);
    slots[at].best = local ? fronts[at].best : larger(slots[at].best, deletion, size);
  }
}

/** Advances the first `busy` slots until one of their sequences ends. */
INLINE void advance(const Model *model, Slot *slots, int busy, bool local, int size) {
  size_t rows = SIZE_MAX;
  for (Slot *slot = slots; slot < slots + busy; slot++) {
    if ((size_t)(slot->end - slot->residue) < rows) rows = slot->end - slot->residue;
  }
  for (size_t row = 0; row < rows; row++) {
    for (int at = 0; at + 1 < busy; at += 2) advance_row(model, slots + at, 2, row, local, size);
    if (busy % 2) advance_row(model, slots + busy - 1, 1, row, local, size);
  }
  for (int at = 0; at < busy; at++) slots[at].residue += rows;
}

INLINE void start(const Model *model, Slot *slot, const Filter *filter, size_t sequence, int size) {
  for (size_t vector = 0; vector < model->vectors; vector++) {
    store(slot->row[vector].reached, lowest(size));
    store(slot->row[vector].inserting, lowest(size));
  }
  slot->carry = model->wing;
  slot->diagonal = shift_one_lane(model->wing, model->first, size);
  slot->best = lowest(size);
  slot->residue = filter->residues + filter->spans[sequence].start;
  slot->end = filter->residues + filter->spans[sequence].end;
  slot->result = &filter->results[sequence];
}

INLINE void filter_all(const Model *model, const Filter *filter, StoredCell *rows, bool local, int size) {
  Slot slots[SLOTS];
  for (int at = 0; at < SLOTS; at++) slots[at].row = rows + at * model->vectors;
  int busy = 0;
  for (size_t next = 0; next < filter->count || busy > 0;) {
    while (busy < SLOTS && next < filter->count) start(model, &slots[busy++], filter, next++, size);
    advance(model, slots, busy, local, size);
    for (int at = busy - 1; at >= 0; at--) {
      if (slots[at].residue < slots[at].end) continue;
      const Slot ended = slots[at];
      *ended.result = size == 2 ? greatest_i16(ended.best) : greatest_i32(ended.best);
      slots[at] = slots[--busy];
      slots[busy] = ended;
    }
  }
}

/** After the filter's arguments comes room for the slots' rows. */
INLINE Outcome run(const Argument *arguments, int size) {
  Filter filter;
  REQUIRE(read_filter(arguments, &filter));
  const int32_t *parameters = filter.table->parameters;
  const size_t vectors = (uint32_t)parameters[ROW_LENGTH];
  REQUIRE(vectors > 0 && filter.body_bytes == vectors * (sizeof(Nodes) + filter.symbols * sizeof(Emissions)));
  REQUIRE(arguments[4].length >= SLOTS * vectors * sizeof(StoredCell));
  const Nodes *nodes = (const Nodes *)filter.table->body;
  const Model model = {
    splat(parameters[FIRST_ENTRY], size), splat(parameters[WING_ENTRY], size),
    filter.table->codes, nodes, (const Emissions *)(nodes + vectors), vectors,
  };
  if (parameters[IS_LOCAL]) filter_all(&model, &filter, arguments[4].data, true, size);
  else filter_all(&model, &filter, arguments[4].data, false, size);
  return answer(0);
}

KERNEL(viterbiBounds, FILTER_ARGUMENTS, UINT8_ARRAY) { return run(arguments, 2); }
KERNEL(bestDomains, FILTER_ARGUMENTS, UINT8_ARRAY) { return run(arguments, 4); }
