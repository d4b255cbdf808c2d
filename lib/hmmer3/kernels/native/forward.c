// Forward. A cell's `match` holds what its node hands on to the next match state.
#include "sixteen.h"

INLINE Sixteen spread_carry(Sixteen leaving, const Sixteen *steps, bool flushes) {
  Sixteen carry = lanes_up(leaving, 1);
  carry = add_product(carry, lanes_up(carry, 1), steps[0], flushes);
  carry = add_product(carry, lanes_up(carry, 2), steps[1], flushes);
  carry = add_product(carry, lanes_up(carry, 4), steps[2], flushes);
  return add_product(carry, lanes_up(carry, 8), steps[3], flushes);
}

INLINE void fill_row(Rows *rows, Front *front, bool keeps) {
  const Table *const table = rows->table;
  const size_t vectors = rows->vectors;
  State *const state = rows->state;
  Cell *const cells = state->cells, *const kept = rows->matrix;
  const Sixteen *const matches = matches_of(table, vectors, *rows->residues++);
  const Floats begin = splat_f32((float)((front->opening + front->joining) * state->leave));
  const Sixteen last = add_product(cells[vectors - 1].match, front->carry, table->moves[vectors - 1].reach, false);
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
      OF(before) = OF(cells[at].match) + OF(front->carry) * OF(node->reach);
      OF(cells[at].match) = matched * OF(node->mm) + inserted * OF(node->im) + OF(deleted) * OF(node->dm);
      OF(cells[at].insert) = matched * OF(node->mi) + inserted * OF(node->ii);
      OF(deleted) = matched * OF(node->md) + OF(deleted) * OF(node->dd);
      OF(endings) += matched * OF(node->exit);
    }
  }
  front->carry = spread_carry(deleted, table->steps_up, keeps);

  const float ending = total(endings);
  *rows->records++ = (Record){ { (float)front->opening, (float)front->joining, (float)front->closing, ending } };
  front->opening *= state->loop;
  front->joining = front->joining * state->loop + ending * state->end_to_j;
  front->closing = front->closing * state->loop + ending * state->end_to_c;
  if (ending > RESCALE_ABOVE) {
    const float factor = ONE / ending;
    rescale(cells, vectors, factor);
    front->carry = scaled(front->carry, factor);
    front->opening = flushed_scalar(front->opening * factor);
    front->joining *= factor;
    front->closing *= factor;
  }
  if (keeps) rows->matrix += vectors;
  rows->count--;
}

KERNEL(hmmer3_forward, ROW_ARGUMENTS) {
  return run_rows(arguments, fill_row);
}
