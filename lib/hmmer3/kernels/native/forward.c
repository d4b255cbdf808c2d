// Forward. A cell's `match` holds what its node hands on to the next match state.
#include "sixteen.h"

INLINE Sixteen spread_carry(Sixteen leaving, const Sixteen *steps, bool flushes) {
  Sixteen carry = lanes_up(leaving, 1);
  carry = add_product(carry, lanes_up(carry, 1), steps[0], flushes);
  carry = add_product(carry, lanes_up(carry, 2), steps[1], flushes);
  carry = add_product(carry, lanes_up(carry, 4), steps[2], flushes);
  return add_product(carry, lanes_up(carry, 8), steps[3], flushes);
}

INLINE void fill_rows(const Rows *rows, bool keeps) {
  const Table *const table = rows->table;
  const size_t vectors = rows->vectors;
  State *const state = rows->state;
  Cell *const cells = state->cells;
  const double loop = state->loop, leave = state->leave, end_to_c = state->end_to_c, end_to_j = state->end_to_j;
  double opening = state->n, joining = state->j, closing = state->c;
  Sixteen carry = state->carry;

  for (size_t row = 0; row < rows->count; row++) {
    const Sixteen *const matches = matches_of(table, vectors, rows->residues[row]);
    Cell *const kept = keeps ? rows->matrix + row * vectors : NULL;
    const Floats begin = splat_f32((float)((opening + joining) * leave));
    const Sixteen last = add_product(cells[vectors - 1].match, carry, table->moves[vectors - 1].reach, false);
    Sixteen before = lanes_up(last, 1), deleted = { { splat_f32(0) } }, endings = deleted;
    for (size_t at = 0; at < vectors; at++) {
      const Moves *const node = table->moves + at;
      FOR_EACH_PART {
        Floats matched = (begin * OF(node->entry) + OF(before)) * OF(matches[at]);
        Floats inserted = OF(cells[at].insert);
        if (keeps) {
          OF(kept[at].match) = matched = flushed(matched);
          OF(kept[at].insert) = inserted = flushed(inserted);
        }
        OF(before) = OF(cells[at].match) + OF(carry) * OF(node->reach);
        OF(cells[at].match) = matched * OF(node->mm) + inserted * OF(node->im) + OF(deleted) * OF(node->dm);
        OF(cells[at].insert) = matched * OF(node->mi) + inserted * OF(node->ii);
        OF(deleted) = matched * OF(node->md) + OF(deleted) * OF(node->dd);
        OF(endings) += matched * OF(node->exit);
      }
    }
    carry = spread_carry(deleted, table->steps_up, keeps);

    const float ending = total(endings);
    rows->records[row] = (Record){ { (float)opening, (float)joining, (float)closing, ending } };
    opening *= loop;
    joining = joining * loop + ending * end_to_j;
    closing = closing * loop + ending * end_to_c;
    if (ending > RESCALE_ABOVE) {
      const float factor = ONE / ending;
      rescale(cells, vectors, factor);
      carry = scaled(carry, factor);
      opening = flushed_scalar(opening * factor);
      joining *= factor;
      closing *= factor;
    }
  }
  state->carry = carry;
  state->n = opening;
  state->j = joining;
  state->c = closing;
}

static void forward(const Rows *rows) {
  if (rows->matrix) fill_rows(rows, true);
  else fill_rows(rows, false);
}

KERNEL(hmmer3_forward, UINT8_ARRAY, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, NUMBER) {
  return run_rows(arguments, forward);
}
