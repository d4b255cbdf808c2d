// Blocks of results, and other values, as bytes, each after its length. Keys and bodies are stored as they are, so that
// keeping a block and giving it again cost little more than a copy. Only the release that wrote them can read them.
import { deserialize, serialize } from 'node:v8';
import { joinRows, type Page, rowsOf } from '../../../lib/base/rows.js';
import { readAddress } from '../../io/address.js';
import { type PathRange, withAddress } from '../../io/path-ranges.js';
import { type BlockOrigin, ResultBlock, type ResultContent } from '../result-block.js';
import type { Results } from '../sharding/result-lines.js';

type Stored = Pick<ResultContent, 'isCorrected' | 'sequences'> & Page;

const LENGTH_BYTES = 4;

export function storeValue(value: unknown): Buffer[] {
  const [length, bytes] = [Buffer.alloc(LENGTH_BYTES), serialize(value)];
  length.writeUInt32LE(bytes.length);
  return [length, bytes];
}

export function* loadValues<Value>({ path, start, length }: PathRange): Generator<Value> {
  let at = start;
  const read = (bytes: number): Buffer =>
    withAddress({ path, start: (at += bytes) - bytes, length: bytes }, readAddress);
  while (at < start + length) yield deserialize(read(read(LENGTH_BYTES).readUInt32LE())) as Value;
}

export function storeBlock(block: Results): Buffer[] {
  const { isCorrected, sequences } = block.content;
  return storeValue({ ...joinRows(block.keys()), isCorrected, sequences } satisfies Stored);
}

export function* loadBlocks(range: PathRange, origin: BlockOrigin): Generator<Results> {
  for (const { heads, bodies, isCorrected, sequences } of loadValues<Stored>(range)) {
    // A view would take the whole buffer with it to a thread.
    const own = sequences
      && { ...sequences, bodies: new Uint8Array(sequences.bodies), filterCounts: sequences.filterCounts?.slice() };
    yield new ResultBlock(origin, { keys: () => rowsOf({ heads, bodies }), isCorrected, sequences: own, steps: [] });
  }
}
