// A batch in shared memory, so that any number of tasks can be given it without a copy.
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { asBuffer, copyBytes } from '../io/address.js';
import { borrow, isBorrowed, retain } from '../threads/shared-memory.js';

/** Views of one borrowed buffer; or only the residues are, if they were parsed into one. */
export interface SharedBatch {
  offsets: Uint32Array;
  residues: Uint8Array;
  headerLines?: Exclude<SequenceBatch['headers'], unknown[]>;
  /** JSON of the rest, which only a task that finds something needs. */
  details: Uint8Array;
  /** Each sample's name, and how many consecutive sequences are its own. */
  sampleRuns?: [sample: string, count: number][];
}

type Details = Partial<Omit<SequenceBatch, 'type' | 'residues' | 'offsets' | 'markup'>>;

function runsOf(samples: readonly string[]): SharedBatch['sampleRuns'] {
  const runs: [string, number][] = [];
  samples.forEach((sample, at) => (sample === samples[at - 1] ? runs[runs.length - 1][1]++ : runs.push([sample, 1])));
  return runs;
}

/** The caller must release `residues`. */
export function shareBatch(batch: SequenceBatch): SharedBatch {
  const { offsets, residues, headers, origins } = batch;
  const lines = Array.isArray(headers) ? undefined : headers;
  const details = Buffer.from(JSON.stringify({ headers: lines ? undefined : headers, origins } satisfies Details));
  const isInPlace = isBorrowed(residues);
  const arrays = [offsets, lines?.offsets, isInPlace ? undefined : residues, lines?.bytes, details];
  const size = arrays.reduce((bytes, array) => bytes + (array?.byteLength ?? 0), 0);
  const buffer = isInPlace ? new ArrayBuffer(size) : borrow(size).buffer;
  let used = 0;
  function copy<View extends Uint8Array | Uint32Array>(array: View): View {
    const Kind = array instanceof Uint32Array ? Uint32Array : Uint8Array;
    const view = new Kind(buffer as ArrayBuffer, used, array.length);
    copyBytes(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), new Uint8Array(buffer), used);
    used += array.byteLength;
    return view as View;
  }
  // Words come first, where they are aligned.
  const [ownOffsets, headerOffsets] = [copy(offsets), lines && copy(lines.offsets)];
  return {
    offsets: ownOffsets,
    residues: isInPlace ? retain(residues) : copy(residues),
    headerLines: lines && { ...lines, offsets: headerOffsets as Uint32Array, bytes: copy(lines.bytes) },
    details: copy(details),
    sampleRuns: batch.samples && runsOf(batch.samples),
  };
}

export function openSharedBatch({ offsets, residues, headerLines, details, sampleRuns }: SharedBatch): SequenceBatch {
  let parsed: Details | undefined;
  let samples: string[] | undefined;
  const rest = (): Details => parsed ??= JSON.parse(asBuffer(details).toString()) as Details;
  return {
    type: 'sequences',
    offsets,
    residues,
    get headers() {
      return headerLines ?? rest().headers as SequenceBatch['headers'];
    },
    get origins() {
      return rest().origins;
    },
    get samples() {
      return samples ??= sampleRuns?.flatMap(([sample, count]) => new Array<string>(count).fill(sample));
    },
  };
}
