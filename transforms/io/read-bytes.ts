// The path that every input takes: decompression, then Unicode, then the parser that its content calls for.
import type { Duplex } from 'node:stream';
import { inFile } from '../../lib/base/errors.js';
import type { Stage } from '../core/stage.js';
import type { ThreadOptions } from '../threads/threads.js';
import { hasThreads } from './compression/gzip-input.js';
import { ContentSwitch, type Switch } from './content-switch.js';
import { chooseDecoder } from './decode-unicode.js';
import { chooseDecompressor } from './decompress.js';
import { forLentChunks } from './lent-chunks.js';

type Choose = Switch['choose'];

export interface Inflating extends ThreadOptions {
  /** The bytes come from `inflateFile`. */
  isInflated?: boolean;
}

/** A layer that gives no stages is passed over. The stages of any other are followed by `next`. */
const layer = (choose: Choose, passedOver: Choose, next: () => Duplex): Choose => (head, ended) => {
  const stages = choose(head, ended);
  return stages?.length === 0 ? passedOver(head, ended) : stages && [...stages, next()];
};

/**
 * `choose` sees the first decoded bytes and gives the stages that turn all of them into records. A plain file goes
 * straight to those. Large gzip is inflated on the threads, if any are given.
 */
export function readBytes<T>(choose: Choose, file?: string, inflating: Inflating = {}): Stage<Uint8Array, T> {
  const switchOn = (chooser: Choose): Duplex =>
    new ContentSwitch({ objectsOut: true, explain: (error) => inFile(error, file), choose: chooser });
  const decode = layer(chooseDecoder, choose, () => switchOn(choose));
  const decodeInflated: Choose = (head, ended) => {
    const stages = decode(head, ended);
    return stages && (inflating.isInflated || hasThreads(inflating)) ? forLentChunks(stages) : stages;
  };
  if (inflating.isInflated) return switchOn(decodeInflated);
  const decompress: Choose = (head, ended) => chooseDecompressor(head, ended, inflating);
  return switchOn(layer(decompress, decode, () => switchOn(decodeInflated)));
}
