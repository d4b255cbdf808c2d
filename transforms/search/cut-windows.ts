// In a search of long targets, a chromosome is cut into windows that overlap, so that every thread works on it and
// nobody holds all of it. Their borders depend on nothing but the place in the sequence; for nhmmer they are HMMER's.
import { copyBytes } from '../../lib/base/bytes.js';
import { blockLengthOf, windowLengthOf } from '../../lib/hmmer3/nucleotide/settings.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { SearchStart } from '../../lib/results/records.js';
import {
  decodeText, describeSequence, headerAt, inSample, residuesAt, type SequenceBatch, sequenceCount, type SequenceHeader,
} from '../../lib/sequences/batch.js';
import { sliceBatch } from '../../lib/sequences/slices.js';
import type { TargetWindow } from '../../lib/sequences/target-window.js';
import { borrow, release } from '../threads/shared-memory.js';

/** Grouped by sequence, an overlap should have room for a rest (lib/hmmer3/nucleotide/rests.ts) among chance seeds. */
const OVERLAP = { hits: 8, least: 4096, mostOfStep: 1 / 4 };
const FIRST_ROOM = 2 ** 19;

/** Whole sequences, or else one window. Whoever takes it must release its residues. */
export interface Portion {
  batch: SequenceBatch;
  window?: TargetWindow;
}

/** A sequence from the start of its next window to as far as it has been read. */
interface OpenSequence extends Pick<TargetWindow, 'before' | 'repeated'> {
  header: SequenceHeader;
  sample?: string;
  /** Borrowed, so that threads read a window where it was gathered. */
  residues: Uint8Array;
  length: number;
  /** With `wholeSequences`: all that has been read. */
  text?: string;
}

/** Room for at least so many residues, with a copy of the first. */
function roomFor(length: number, first: Uint8Array): Uint8Array {
  const room = new Uint8Array(borrow(length).buffer);
  copyBytes(first, room);
  return room;
}

/** A window seldom outgrows its first room, but its length is the user's to choose. */
function append(open: OpenSequence, more: Uint8Array): void {
  const { residues, length } = open;
  if (length + more.length > residues.length) {
    open.residues = roomFor(Math.max(length + more.length, FIRST_ROOM), residues.subarray(0, length));
    release(residues);
  }
  open.length += copyBytes(more, open.residues, length);
}

/** The last window passes nothing on. */
function portionOf(open: OpenSequence, passedOn: number): Portion {
  const { header, sample, residues, length, before, repeated, text } = open;
  const content = { residues: residues.subarray(0, length), offsets: Uint32Array.of(0, length), headers: [header] };
  const batch = inSample({ type: 'sequences', ...content }, sample);
  if (passedOn > 0) return { batch, window: { before, repeated, passedOn, isLast: false } };
  if (repeated === 0) return { batch };
  const whole = { ...describeSequence(batch, 0, 0), length: before + length, ...(text && { residues: text }) };
  return { batch, window: { before, repeated, passedOn, isLast: true, whole } };
}

export class WindowCutter {
  /** The new residues of a window. */
  readonly step: number;
  #overlap?: number;
  #open?: OpenSequence;

  constructor(private readonly search: SearchStart) {
    this.step = blockLengthOf(search);
  }

  /** Takes the batches of a search in order, and releases them. */
  * cut(batch: SequenceBatch): Generator<Portion> {
    const [{ offsets }, count] = [batch, sequenceCount(batch)];
    let from = 0;
    for (let position = 0; position < count; position++) {
      if (!this.#open && !batch.continues && offsets[position + 1] - offsets[position] <= this.step) continue;
      if (position > from) yield { batch: sliceBatch(batch, from, position) };
      yield* this.#extend(batch, position);
      from = position + 1;
    }
    if (from === 0) return yield { batch };
    if (from < count) yield { batch: sliceBatch(batch, from, count) };
    release(batch.residues);
  }

  * #extend(batch: SequenceBatch, position: number): Generator<Portion> {
    const [header, sample] = [headerAt(batch, position), batch.samples?.[position]];
    const open = this.#open ??= { header, sample, residues: new Uint8Array(0), length: 0, before: 0, repeated: 0 };
    // Only the last part of a GenBank record knows its name for certain.
    open.header = header;
    if (this.search.wholeSequences) open.text = (open.text ?? '') + decodeText(residuesAt(batch, position));
    for (let rest = residuesAt(batch, position); rest.length > 0;) {
      if (open.length === open.repeated + this.step) {
        const repeated = Math.min(this.#overlap ??= this.#neededOverlap(), open.length);
        const portion = portionOf(open, repeated);
        const overlap = open.residues.subarray(open.length - repeated, open.length);
        const residues = roomFor(Math.max(open.length, FIRST_ROOM), overlap);
        Object.assign(open, { residues, before: open.before + open.length - repeated, length: repeated, repeated });
        yield portion;
      }
      const taken = rest.subarray(0, open.repeated + this.step - open.length);
      append(open, taken);
      rest = rest.subarray(taken.length);
    }
    if (batch.continues) return;
    this.#open = undefined;
    yield portionOf(open, 0);
  }

  /** Each model takes as much of the overlap as its own hits need. */
  #neededOverlap(): number {
    const { search, step } = this;
    const longestHit = search.models
      .reduce((most, model) => Math.max(most, windowLengthOf(search, asHmmer3(model).hmmer3)), 0);
    if (search.groupBy === 'model') return longestHit;
    return Math.min(Math.max(OVERLAP.hits * longestHit, OVERLAP.least), Math.floor(OVERLAP.mostOfStep * step));
  }
}
