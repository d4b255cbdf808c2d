// Cuts a block of targets into blocks of the size of a task. Of a text it reads only enough to find the headers.
import { inFile } from '../../lib/base/errors.js';
import { checkRefusals } from '../../lib/base/options.js';
import { findHeader } from '../../lib/formats/sequences/fasta-cuts.js';
import type { BlockLog } from '../../lib/formats/sequences/parse-log.js';
import { type SequenceBatch, sequenceCount } from '../../lib/sequences/batch.js';
import { sliceBatch } from '../../lib/sequences/slices.js';
import { type Derivation, partsOf } from '../../lib/sequences/strands.js';
import { nextBoundary, sliceAddress } from '../io/address.js';
import { shareBatch } from '../sequences/shared-batch.js';
import type { TargetContent } from '../sequences/target-block.js';
import { parseText, type Targets } from '../sequences/targets.js';
import { borrow, release } from '../threads/shared-memory.js';
import type { WindowCutter } from './cut-windows.js';

export interface Cut {
  /** Absent if there is only `onDone` to call. */
  targets?: Targets;
  /** About how many residues it gives, and how many of the block's bytes it stands for. */
  residues: number;
  bytes: number;
  /** Must be called in order, once its tasks are done. It throws if the text could not be parsed. */
  onDone?(log?: BlockLog): void;
}

/** How many residues the next cut should give, if so many are left in the block. */
export type Sizing = (left: number) => number;

/** A record that overshoots a cut by more is a chromosome. It is parsed here, so that tasks can share it. */
const LONG_BYTES = 2 ** 20;

/** Either strand, or a third as many residues in each of six frames. */
export const residuesPerByte = (derivation?: Derivation): number => (derivation ? 2 : 1);

/** A chromosome that has been copied is freed at the next minor collection, and not at some later major one. */
function free({ residues }: SequenceBatch): void {
  const { buffer, length } = residues;
  release(residues);
  if (length > LONG_BYTES && buffer instanceof ArrayBuffer) structuredClone(buffer, { transfer: [buffer] });
}

function* cutBatch(whole: SequenceBatch, derivation: Derivation | undefined, sizing: Sizing): Generator<Cut> {
  const { offsets } = whole;
  const [count, growth] = [sequenceCount(whole), residuesPerByte(derivation)];
  for (let from = 0, to = 1; from < count; from = to++) {
    const wanted = sizing(growth * (offsets[count] - offsets[from])) / growth;
    if (offsets[count] - offsets[from] < 1.5 * wanted) to = count;
    while (to < count && offsets[to + 1] - offsets[from] <= wanted) to++;
    const bytes = offsets[to] - offsets[from];
    const batch = shareBatch(to - from === count ? whole : sliceBatch(whole, from, to));
    if (to === count) free(whole);
    const isShared = derivation && to - from === 1 && bytes > wanted;
    const all = isShared ? [...partsOf(derivation, bytes, Math.ceil(growth * wanted))] : [derivation?.part];
    // The block may be for one strand or frame only.
    const only = derivation?.part;
    const parts = only ? all.filter((part) => part?.strand === only.strand && part.frame === only.frame) : all;
    for (const part of parts) {
      const targets = { batch, derivation: derivation && { ...derivation, part } };
      yield { targets, residues: growth * bytes / all.length, bytes: bytes / parts.length };
    }
    yield { residues: 0, bytes: 0, onDone: () => release(batch.residues) };
  }
}

function* cutLongTargets(whole: SequenceBatch, windows: WindowCutter, sizing: Sizing): Generator<Cut> {
  for (const { batch, window } of windows.cut(whole)) {
    if (!window) {
      yield* cutBatch(batch, undefined, sizing);
      continue;
    }
    const [shared, { length }] = [shareBatch(batch), batch.residues];
    free(batch);
    yield { targets: { batch: shared, window }, residues: length, bytes: length - window.repeated };
    yield { residues: 0, bytes: 0, onDone: () => release(shared.residues) };
  }
}

function* cutText({ text, derivation }: TargetContent, sizing: Sizing, windows?: WindowCutter): Generator<Cut> {
  const { log, ...whole } = text as NonNullable<TargetContent['text']>;
  const { length } = whole.address;
  const growth = residuesPerByte(derivation);
  for (let start = 0, end; start < length; start = end) {
    const wanted = Math.ceil(sizing(growth * (length - start)) / growth);
    end = length - start < 1.25 * wanted ? length : nextBoundary(whole.address, start + wanted, findHeader);
    const block = { ...whole, address: sliceAddress(whole.address, start, end) };
    const bytes = end - start;
    if (bytes <= 1.25 * wanted + Math.min(LONG_BYTES, windows?.step ?? Infinity)) {
      const onDone = (parsed?: BlockLog): void => log.add(parsed as BlockLog);
      yield { targets: { text: block, derivation }, residues: growth * bytes, bytes, onDone };
      continue;
    }
    let parsed: BlockLog;
    const asWanted = (): number => growth * wanted;
    // Windows are copies, so their residues need only be lent.
    const memory = windows ? { splits: borrow } : { allocate: borrow };
    for (const batch of parseText(block, (last) => parsed = last, Boolean(windows), memory)) {
      yield* windows ? cutLongTargets(batch, windows, asWanted) : cutBatch(batch, derivation, asWanted);
    }
    yield { residues: 0, bytes: 0, onDone: () => log.add(parsed) };
  }
}

/** `windows` is for a search of long targets, whose engine makes the strands. */
export function* cutTargets(content: TargetContent, sizing: Sizing, windows?: WindowCutter): Generator<Cut> {
  const { text, batch, derivation, onDone } = content;
  checkRefusals([[Boolean(windows && derivation), 'longTargets needs the DNA as it is given']]);
  try {
    if (text) yield* cutText(content, sizing, windows);
  } catch (error) {
    throw inFile(error, text?.log.file);
  }
  if (batch) yield* windows ? cutLongTargets(batch, windows, sizing) : cutBatch(batch, derivation, sizing);
  if (onDone) yield { residues: 0, bytes: 0, onDone };
}
