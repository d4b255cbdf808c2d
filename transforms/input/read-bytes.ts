// The path that every input takes: gzip, then Unicode, then the parser that its content calls for.
import type { Duplex } from 'node:stream';
import { inFile } from '../../lib/base/errors.js';
import { composite } from '../core/composite.js';
import type { Stage } from '../core/stage.js';
import { ContentSwitch, type Switch } from './content-switch.js';
import { decodeUnicode } from './decode-unicode.js';
import { decompress } from './decompress.js';

/** `choose` sees the first decoded bytes and gives the stages that turn all of them into records. */
export function readBytes<T>(choose: Switch['choose'], file?: string): Stage<Uint8Array, T> {
  const parse: Duplex = new ContentSwitch({ choose, explain: (error) => inFile(error, file), objectsOut: true });
  return composite(decompress(file), decodeUnicode(), parse);
}
