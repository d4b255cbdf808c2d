// The exact Viterbi recurrence in 32-bit lanes: ../assembly/viterbi.entry.ts with wider vectors, and the same layout.
//
// E is found only in the rows where it improves on J or C. The traceback reads it in no others.
#include "recurrence.h"

typedef struct {
  uint8_t codes[256];
  double nb, nn, ec, ej, cc, jb, jj, unused;
  /** Nodes for each vector of nodes, then Emissions for each symbol and vector of nodes. */
  uint8_t body[];
} ViterbiTable;

typedef struct {
  uint8_t open_insert[VECTOR_BYTES], open_delete[VECTOR_BYTES], entry[VECTOR_BYTES], exit[VECTOR_BYTES];
} Nodes;

/** `last_c` and `last_j` are the latest positions at which C and J were entered from E. */
typedef struct {
  double n, b, j, c, e, last_c, last_j, position;
} Specials;

typedef struct {
  Specials specials;
  uint8_t carry[VECTOR_BYTES];
  StoredCell cells[];
} Row;

/** The lanes are safe while B and E stay within this. */
#define LIMIT 0x1p29

/** A lane that an E must exceed if it is to change J or C, or to pass the limit. */
INLINE Vector least_useful(const ViterbiTable *table, const Specials *specials) {
  double least = LIMIT;
  // An impossible move gives +∞ or NaN here, and so is passed over.
  if (specials->j - table->ej < least) least = specials->j - table->ej;
  if (specials->c - table->ec < least) least = specials->c - table->ec;
  return splat_i32(least > INT32_MIN ? least : INT32_MIN);
}

static bool advance(
  const ViterbiTable *table, size_t vectors, const uint8_t *residue, const uint8_t *end, Row *above, size_t row_step
) {
  const Nodes *nodes = (const Nodes *)table->body;
  const Emissions *emissions = (const Emissions *)(nodes + vectors);
  const Vector low = lowest(4);
  Specials specials = above->specials;
  if (!(specials.b >= -LIMIT && specials.b <= INT32_MAX)) return false;
  Vector beginning = splat_i32(specials.b);
  Vector carry = load(above->carry), reached = load(above->cells[vectors - 1].reached);

  for (; residue < end; residue++) {
    Row *row = (Row *)((uint8_t *)above + row_step);
    const Emissions *emitted = emissions + table->codes[*residue] * vectors;
    Front front = { shift_up(max_i32(reached, carry), low, 4), low, low };
    for (size_t at = 0; at < vectors; at++) {
      const Moves moves = {
        load(nodes[at].open_insert), load(nodes[at].open_delete),
        add_i32(beginning, load(nodes[at].entry)), load(nodes[at].exit),
      };
      const Cell before = { max_i32(load(above->cells[at].reached), carry), load(above->cells[at].inserting) };
      const Cell cell = step(&front, before, load(emitted[at].match), load(emitted[at].insert), moves, true, 4);
      store(row->cells[at].reached, reached = cell.reached);
      store(row->cells[at].inserting, cell.inserting);
    }
    carry = earlier_max_i32(front.deletion, low);

    specials.position++;
    specials.n += table->nn;
    specials.j += table->jj;
    specials.c += table->cc;
    if (any_greater_i32(front.best, least_useful(table, &specials))) {
      const double e = specials.e = greatest_i32(front.best);
      if (e > LIMIT) return false;
      if (e + table->ej > specials.j) specials.j = e + table->ej, specials.last_j = specials.position;
      if (e + table->ec > specials.c) specials.c = e + table->ec, specials.last_c = specials.position;
    }
    const double first = specials.n + table->nb, again = specials.j + table->jb;
    const double begin = again > first ? again : first;
    if (begin != specials.b) {
      if (begin < -LIMIT) return false;
      beginning = splat_i32(specials.b = begin);
    }
    row->specials = specials;
    store(row->carry, carry);
    above = row;
  }
  return true;
}

/**
 * Takes a table, its vectors to a row, residues, memory, the offset in it of the row to go on from, and how far each
 * new row lies after the last (0 overwrites it). Answers 0 if the scores outgrow the lanes.
 */
KERNEL(viterbiRows, UINT8_ARRAY, NUMBER, UINT8_ARRAY, UINT8_ARRAY, NUMBER, NUMBER) {
  const Argument table = arguments[0], residues = arguments[2], memory = arguments[3];
  const size_t vectors = arguments[1].whole, first = arguments[4].whole, row_step = arguments[5].whole;
  const size_t row_bytes = sizeof(Row) + vectors * sizeof(StoredCell);
  REQUIRE(vectors > 0 && table.length > sizeof(ViterbiTable) && (uintptr_t)table.data % sizeof(double) == 0);
  const size_t symbols = count_symbols(table.data);
  REQUIRE(table.length == sizeof(ViterbiTable) + vectors * (sizeof(Nodes) + symbols * sizeof(Emissions)));
  REQUIRE(first + row_bytes <= memory.length && ((uintptr_t)memory.data + first) % sizeof(double) == 0);
  REQUIRE(row_step == 0 || (row_step == row_bytes && residues.length < (memory.length - first) / row_bytes));
  const uint8_t *start = residues.data;
  return answer(advance(table.data, vectors, start, start + residues.length, (Row *)(memory.data + first), row_step));
}
