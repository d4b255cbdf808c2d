// The path that every input takes: decompression, then Unicode, then the parser that its content calls for.
import type { Duplex } from 'node:stream';
import { inFile } from '../../lib/base/errors.js';
import type { Stage } from '../core/stage.js';
import { ContentSwitch, type Switch } from './content-switch.js';
import { chooseDecoder } from './decode-unicode.js';
import { chooseDecompressor } from './decompress.js';

/** A plain file needs none of the `layers`, and goes straight to its parser. */
function peel(layers: Switch['choose'][], choose: Switch['choose'], file?: string): Duplex {
  return new ContentSwitch({
    objectsOut: true,
    explain: (error) => inFile(error, file),
    choose(head, ended) {
      for (const [depth, layer] of layers.entries()) {
        const stages = layer(head, ended);
        if (stages?.length !== 0) return stages && [...stages, peel(layers.slice(depth + 1), choose, file)];
      }
      return choose(head, ended);
    },
  });
}

/** `choose` sees the first decoded bytes and gives the stages that turn all of them into records. */
export function readBytes<T>(choose: Switch['choose'], file?: string): Stage<Uint8Array, T> {
  return peel([chooseDecompressor, chooseDecoder], choose, file);
}
