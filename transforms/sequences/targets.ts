// A block of target sequences as a task is given it: where its bytes are, and how to decode them.
import { type Allocate, concatenate } from '../../lib/formats/sequences/batcher.js';
import { FastaBatcher } from '../../lib/formats/sequences/fasta.js';
import { Notes } from '../../lib/formats/sequences/notes.js';
import { type BlockLog, faultyLog } from '../../lib/formats/sequences/parse-log.js';
import { inSample, type SequenceBatch, sequenceCount } from '../../lib/sequences/batch.js';
import type { Dialect } from '../../lib/sequences/dialect.js';
import { type Derivation, derivedBatches } from '../../lib/sequences/strands.js';
import type { TargetWindow } from '../../lib/sequences/target-window.js';
import { type Address, readInto } from '../io/address.js';
import { openSharedBatch, type SharedBatch } from './shared-batch.js';

/** Whole FASTA records that have not been parsed. */
export interface TargetText {
  address: Address;
  strict?: boolean;
  dialect?: Dialect;
  sample?: string;
}

/** It has a text, a batch or pieces. */
export interface Targets {
  text?: TargetText;
  batch?: SharedBatch;
  /** The residues of one nameless sequence, in shared memory. */
  pieces?: Uint8Array[];
  /** The strands or reading frames that stand for its sequences. */
  derivation?: Derivation;
  /** If it is one window of a sequence. */
  window?: TargetWindow;
}

/** Gives the batches of a text, and then its log to `onEnd`. `lends` and `splits` are as for a FastaBatcher. */
export function* parseText(
  { address, strict, dialect, sample }: TargetText, onEnd: (log: BlockLog) => void, lends = false,
  { splits, allocate }: Partial<Record<'splits' | 'allocate', Allocate>> = {},
): Generator<SequenceBatch> {
  const notes = new Notes(strict, dialect);
  const batcher = new FastaBatcher(notes, { lends, splits });
  let records = 0;
  try {
    const read = batcher.read(address.length, (window, at) => readInto(address, window, at), allocate);
    for (const batches of [read, batcher.close()]) {
      for (const batch of batches) {
        if (!batch.continues) records += sequenceCount(batch);
        yield inSample(batch, sample);
      }
    }
  } catch (error) {
    return onEnd(faultyLog(error));
  }
  onEnd({ lines: batcher.lineCount, notes: notes.entries(), records });
}

function batchOf({ batch, pieces }: Targets): SequenceBatch {
  if (batch) return openSharedBatch(batch);
  const residues = concatenate(pieces ?? []);
  return { type: 'sequences', residues, offsets: Uint32Array.of(0, residues.length), headers: [{ name: '' }] };
}

/** The sequences that are to be searched. `onEnd` is called only for a text. */
export function* decodeTargets(
  targets: Targets, onEnd: (log: BlockLog) => void, lends = false,
): Generator<SequenceBatch> {
  const { text, derivation } = targets;
  for (const given of text ? parseText(text, onEnd, lends) : [batchOf(targets)]) {
    yield* derivedBatches(given, derivation);
  }
}
