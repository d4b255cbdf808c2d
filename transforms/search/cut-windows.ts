// In a search of long targets, a chromosome is cut into windows that overlap, so that every thread works on it and
// nobody holds all of it. Their borders are HMMER's, and depend on nothing but the place in the sequence.
import { concatenate } from '../../lib/formats/sequences/batcher.js';
import { blockLengthOf, windowLengthOf } from '../../lib/hmmer3/nucleotide/settings.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { SearchStart } from '../../lib/results/records.js';
import {
  headerAt, inSample, residuesAt, type SequenceBatch, sequenceCount, type SequenceHeader,
} from '../../lib/sequences/batch.js';
import { sliceBatch } from '../../lib/sequences/slices.js';
import type { TargetWindow } from '../sequences/targets.js';

/** Whole sequences, or else one window. */
export interface Portion {
  batch: SequenceBatch;
  window?: TargetWindow;
}

/** A sequence from the start of its next window to as far as it has been read. */
interface OpenSequence extends Omit<TargetWindow, 'isLast'> {
  header: SequenceHeader;
  sample?: string;
  pieces: Uint8Array[];
  length: number;
}

const joined = (pieces: Uint8Array[]): Uint8Array => (pieces.length === 1 ? pieces[0] : concatenate(pieces));

function batchOf({ header, sample }: OpenSequence, residues: Uint8Array): SequenceBatch {
  return inSample({ type: 'sequences', residues, offsets: Uint32Array.of(0, residues.length), headers: [header] }, sample);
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
    const open = this.#open ??= {
      header: headerAt(batch, position), sample: batch.samples?.[position], pieces: [], length: 0, before: 0, repeated: 0,
    };
    open.pieces.push(residuesAt(batch, position));
    open.length += residuesAt(batch, position).length;
    while (open.length > open.repeated + this.step) {
      const { before, repeated } = open;
      const [residues, end] = [joined(open.pieces), repeated + this.step];
      yield { batch: batchOf(open, residues.subarray(0, end)), window: { before, repeated, isLast: false } };
      open.repeated = Math.min(this.#overlap ??= this.#longestHit(), end);
      open.before += end - open.repeated;
      open.length -= end - open.repeated;
      open.pieces = [residues.subarray(end - open.repeated)];
    }
    if (batch.continues) return;
    this.#open = undefined;
    const { pieces, before, repeated } = open;
    yield { batch: batchOf(open, joined(pieces)), window: repeated > 0 ? { before, repeated, isLast: true } : undefined };
  }

  /** Each model takes as much of the overlap as its own hits need. */
  #longestHit(): number {
    const { search } = this;
    return search.models.reduce((most, model) => Math.max(most, windowLengthOf(search, asHmmer3(model).hmmer3)), 0);
  }
}
