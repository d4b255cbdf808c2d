// The bytes of a model file to the entries of its index.
import type { Duplex } from 'node:stream';
import { HmmstreamError, inFile } from '../../lib/base/errors.js';
import { detectModelEncoding } from '../../lib/formats/models/detect.js';
import type { IndexEntry } from '../../lib/formats/models/ssi.js';
import { isBinary } from '../../lib/formats/models/signature.js';
import { compressionOf, unicodeEncoding, UTF8_MARK_BYTES } from '../../lib/formats/signatures.js';
import type { Model } from '../../lib/model/model.js';
import { createStage, type Stage } from '../core/stage.js';
import { ContentSwitch } from '../io/content-switch.js';
import { tapBytes } from '../io/tap-bytes.js';
import { modelStages, type ReadModelsOptions } from './read-models.js';

/** What may come before the first word of an ASCII model, as Latin-1. The parser starts a model at the same places. */
const BEFORE_MODEL = /[\r\n](\/\/)?(\xef\xbb\xbf)?(?=HMMER(2\.0|3\/))/g;
const LONGEST_MATCH = 14;

/** Passes the bytes on, and tells where each ASCII model starts. */
function findModelStarts(onOffset: (offset: number) => void): Duplex {
  let tail = '\n';
  let position = 0;
  let latest = -1;
  return tapBytes((chunk) => {
    const text = tail + chunk.toString('latin1');
    for (const match of text.matchAll(BEFORE_MODEL)) {
      const offset = position - tail.length + match.index + match[0].length;
      if (offset > latest) onOffset(latest = offset);
    }
    tail = text.slice(-LONGEST_MATCH);
    position += chunk.length;
  });
}

/** Parses every model, so that an index never points into a damaged file. */
export function indexModels(options: ReadModelsOptions = {}): Stage<Uint8Array, IndexEntry> {
  const offsets: number[] = [];
  const onOffset = (offset: number): unknown => offsets.push(offset);
  const choose = (head: Buffer, ended: boolean): Duplex[] | undefined => {
    const unicode = unicodeEncoding(head);
    if (compressionOf(head) || (unicode && unicode !== 'utf-8')) {
      const reason = 'a compressed or UTF-16 file cannot be indexed; convert it, or fetch from it without an index';
      throw new HmmstreamError('format', reason);
    }
    const encoding = detectModelEncoding(head.subarray(unicode ? UTF8_MARK_BYTES : 0), ended);
    if (encoding === undefined) return undefined;
    const toEntries = createStage<Model, IndexEntry>({
      transform: ({ name, accession }) => [{ name, accession, offset: offsets.shift() as number }],
    });
    const finder = isBinary(encoding) ? [] : [findModelStarts(onOffset)];
    return [...finder, ...modelStages(encoding, { ...options, engine: 'hmmer3' }, onOffset), toEntries];
  };
  return new ContentSwitch({ choose, explain: (error) => inFile(error, options.file), objectsOut: true });
}
