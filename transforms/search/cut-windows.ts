// In a search of long targets, a chromosome is cut into windows that overlap, so that every thread works on it and
// nobody holds all of it. Their borders are HMMER's, and depend on nothing but the place in the sequence.
import { blockLengthOf, windowLengthOf } from '../../lib/hmmer3/nucleotide/settings.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { SearchStart } from '../../lib/results/records.js';
import {
  headerAt, inSample, residuesAt, type SequenceBatch, sequenceCount, type SequenceHeader,
} from '../../lib/sequences/batch.js';
import { sliceBatch } from '../../lib/sequences/slices.js';
import type { TargetWindow } from '../sequences/targets.js';

/** Whole sequences, or else one window, whose residues hold only until the next portion is asked for. */
export interface Portion {
  batch: SequenceBatch;
  window?: TargetWindow;
}

/** A sequence from the start of its next window to as far as it has been read. */
interface OpenSequence extends Omit<TargetWindow, 'isLast'> {
  header: SequenceHeader;
  sample?: string;
  residues: Uint8Array;
  length: number;
}

function append(open: OpenSequence, more: Uint8Array): void {
  const { residues, length } = open;
  if (length + more.length > residues.length) {
    open.residues = new Uint8Array(Math.max(length + more.length, Math.ceil(1.5 * length)));
    open.residues.set(residues.subarray(0, length));
  }
  open.residues.set(more, length);
  open.length += more.length;
}

function portionOf({ header, sample, residues, length, before, repeated }: OpenSequence, isLast: boolean): Portion {
  const content = { residues: residues.subarray(0, length), offsets: Uint32Array.of(0, length), headers: [header] };
  const batch = inSample({ type: 'sequences', ...content }, sample);
  return isLast && repeated === 0 ? { batch } : { batch, window: { before, repeated, isLast } };
}

export class WindowCutter {
  /** The new residues of a window. */
  readonly step: number;
  #overlap?: number;
  #open?: OpenSequence;

  constructor(private readonly search: SearchStart) {
    this.step = blockLengthOf(search);
  }

  /** Takes the batches of a search in order. */
  * cut(batch: SequenceBatch): Generator<Portion> {
    const [{ offsets }, count] = [batch, sequenceCount(batch)];
    let from = 0;
    for (let position = 0; position < count; position++) {
      if (!this.#open && !batch.continues && offsets[position + 1] - offsets[position] <= this.step) continue;
      if (position > from) yield { batch: sliceBatch(batch, from, position) };
      yield* this.#extend(batch, position);
      from = position + 1;
    }
    if (from < count) yield { batch: from === 0 ? batch : sliceBatch(batch, from, count) };
  }

  * #extend(batch: SequenceBatch, position: number): Generator<Portion> {
    const [header, sample] = [headerAt(batch, position), batch.samples?.[position]];
    const open = this.#open ??= { header, sample, residues: new Uint8Array(0), length: 0, before: 0, repeated: 0 };
    for (let rest = residuesAt(batch, position); rest.length > 0;) {
      if (open.length === open.repeated + this.step) {
        yield portionOf(open, false);
        const repeated = Math.min(this.#overlap ??= this.#longestHit(), open.length);
        open.residues.copyWithin(0, open.length - repeated, open.length);
        Object.assign(open, { before: open.before + open.length - repeated, length: repeated, repeated });
      }
      const taken = rest.subarray(0, open.repeated + this.step - open.length);
      append(open, taken);
      rest = rest.subarray(taken.length);
    }
    if (batch.continues) return;
    this.#open = undefined;
    yield portionOf(open, true);
  }

  /** Each model takes as much of the overlap as its own hits need. */
  #longestHit(): number {
    const { search } = this;
    return search.models.reduce((most, model) => Math.max(most, windowLengthOf(search, asHmmer3(model).hmmer3)), 0);
  }
}
