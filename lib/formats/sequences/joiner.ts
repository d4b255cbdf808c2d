// Joins the small batches of small files, since every batch costs a task, and a pass over every model.
import { BATCH_RESIDUES, BATCH_SEQUENCES, type SequenceBatch, sequenceCount } from '../../sequences/batch.js';
import { concatenate } from './batcher.js';

type HeaderLines = Exclude<SequenceBatch['headers'], unknown[]>;

function joinOffsets(lists: readonly Uint32Array[]): Uint32Array {
  const joined = new Uint32Array(lists.reduce((count, { length }) => count + length - 1, 1));
  let last = 0;
  for (const offsets of lists) {
    const shift = joined[last];
    for (let at = 1; at < offsets.length; at++) joined[++last] = shift + offsets[at];
  }
  return joined;
}

/** They are all of one kind. */
function joinHeaders(all: SequenceBatch['headers'][]): SequenceBatch['headers'] {
  if (all.every(Array.isArray)) return all.flat() as SequenceBatch['headers'];
  const lines = all as HeaderLines[];
  const bytes = concatenate(lines.map((each) => each.bytes));
  return { ...lines[0], bytes, offsets: joinOffsets(lines.map(({ offsets }) => offsets)) };
}

const originsOf = (batch: SequenceBatch): NonNullable<SequenceBatch['origins']> =>
  batch.origins ?? Array.from({ length: sequenceCount(batch) });

const bytesOf = ({ residues, headers }: SequenceBatch): number =>
  Math.max(residues.length, Array.isArray(headers) ? 0 : headers.bytes.length);

const isPlain = ({ markup, continues }: SequenceBatch): boolean => !markup && !continues;

export class BatchJoiner {
  #batches: SequenceBatch[] = [];
  #bytes = 0;
  #sequences = 0;

  * add(batch: SequenceBatch): Generator<SequenceBatch> {
    const [first = batch] = this.#batches;
    const isAlike = Array.isArray(first.headers) === Array.isArray(batch.headers) && isPlain(first) && isPlain(batch);
    const fits = this.#bytes + bytesOf(batch) <= BATCH_RESIDUES
      && this.#sequences + sequenceCount(batch) <= BATCH_SEQUENCES;
    if (!isAlike || !fits) yield* this.drain();
    this.#batches.push(batch);
    this.#bytes += bytesOf(batch);
    this.#sequences += sequenceCount(batch);
  }

  drain(): SequenceBatch[] {
    const batches = this.#batches.splice(0);
    this.#bytes = this.#sequences = 0;
    if (batches.length < 2) return batches;
    return [{
      type: 'sequences',
      residues: concatenate(batches.map(({ residues }) => residues)),
      offsets: joinOffsets(batches.map(({ offsets }) => offsets)),
      headers: joinHeaders(batches.map(({ headers }) => headers)),
      ...(batches.some(({ origins }) => origins) && { origins: batches.flatMap(originsOf) }),
      ...(batches[0].samples && { samples: batches.flatMap(({ samples = [] }) => samples) }),
    }];
  }
}
