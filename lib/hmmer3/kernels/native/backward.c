// Backward, and with it the posteriors. A cell's `match` holds Y, the match state times its emission.
#include "sixteen.h"

INLINE Sixteen spread_carry(Sixteen own, const Sixteen *steps, bool flushes) {
  Sixteen carry = lanes_down(own, 1);
  carry = add_product(carry, lanes_down(carry, 1), steps[0], flushes);
  carry = add_product(carry, lanes_down(carry, 2), steps[1], flushes);
  carry = add_product(carry, lanes_down(carry, 4), steps[2], flushes);
  return add_product(carry, lanes_down(carry, 8), steps[3], flushes);
}

/** Replaces Forward's cell, which is 0 or at least LEAST, by its posterior. Returns the value to go on with. */
INLINE Floats to_posterior(Part *cell, Floats backward, float to_probability) {
  const Floats forward = *cell, kept = unless_below(backward, lesser(backward, forward), LEAST);
  *cell = product(forward, kept, true) * to_probability;
  return kept;
}

INLINE void fill_row(Rows *rows, Front *front, bool keeps) {
  const Table *const table = rows->table;
  const size_t vectors = rows->vectors, row = --rows->count;
  State *const state = rows->state;
  Cell *const cells = state->cells, *const kept = keeps ? rows->matrix + row * vectors : NULL;
  const double to_probability = state->to_probability;
  double joining = front->joining, closing = front->closing;
  Sixteen deleted = front->carry;

  const Record record = rows->records[row];
  const double opened = record.values[0], joined = record.values[1], closed = record.values[2];
  const float ended = record.values[3];
  if (ended > RESCALE_ABOVE) {
    const float factor = ONE / ended;
    rescale(cells, vectors, factor);
    deleted = scaled(deleted, factor);
    joining *= factor;
    closing = flushed_scalar(closing * factor);
  }
  const double ending = closing * state->end_to_c + joining * state->end_to_j;
  const Sixteen *const matches = matches_of(table, vectors, rows->residues[row]);
  const Floats endings = splat_f32((float)ending);
  Sixteen after = lanes_down(cells[0].match, 1), beginnings = { { splat_f32(0) } };
  Sixteen reaching = beginnings, emitted = beginnings;
  for (ptrdiff_t at = (ptrdiff_t)vectors - 1; at >= 0; at--) {
    const Moves *const node = table->moves + at;
    FOR_EACH_PART {
      const Floats inserting = OF(cells[at].insert);
      const Floats emitting = OF(after) * OF(node->mm) + inserting * OF(node->mi);
      Floats matched = emitting + OF(deleted) * OF(node->md) + endings * OF(node->exit);
      Floats inserted = OF(after) * OF(node->im) + inserting * OF(node->ii);
      OF(deleted) = OF(after) * OF(node->dm) + OF(deleted) * OF(node->dd);
      if (keeps) {
        matched = to_posterior(&OF(kept[at].match), matched, (float)to_probability);
        inserted = to_posterior(&OF(kept[at].insert), inserted, (float)to_probability);
      }
      OF(after) = OF(cells[at].match);
      OF(cells[at].match) = OF(emitted) = matched * OF(matches[at]);
      OF(cells[at].insert) = inserted;
      OF(beginnings) += OF(emitted) * OF(node->entry);
      OF(reaching) += OF(emitted) * OF(node->earlier_reach);
    }
  }
  reaching = add_product(reaching, lanes_down(emitted, 1), table->moves[vectors - 1].reach, false);
  front->carry = spread_carry(reaching, table->steps_down, keeps);

  const double entering = total(beginnings) * state->leave;
  joining *= state->loop;
  closing *= state->loop;
  rows->records[row] = (Record){ {
    (float)((opened + joined) * entering * to_probability), (float)(ended * ending * to_probability),
    (float)(opened * joining * to_probability), (float)((joined * joining + closed * closing) * to_probability),
  } };
  front->joining = joining + entering;
  front->closing = closing;
}

KERNEL(hmmer3_backward, ROW_ARGUMENTS) {
  return run_rows(arguments, fill_row);
}
