// A list of models' names or accessions: the first word of each line, but for blank lines and `#` comments.
import { HmmstreamError } from '../../lib/base/errors.js';
import type { LineParser } from '../../lib/formats/line-parser.js';
import { readBytes } from '../../transforms/io/read-bytes.js';
import { lineStages } from '../../transforms/io/read-lines.js';
import { inputName } from './input.js';
import { readFile } from './sources.js';

function keyParser(refuseRepeats: boolean): LineParser<string> {
  const seen = new Set<string>();
  return {
    line(text, line) {
      if (text.includes('\0')) throw new HmmstreamError('format', 'this is binary data, not a list of names', { line });
      const key = /^\s*([^#\s]\S*)/.exec(text)?.[1];
      if (key === undefined) return undefined;
      if (seen.size < seen.add(key).size) return key;
      if (refuseRepeats) throw new HmmstreamError('format', `${key} is listed twice`, { line });
      return undefined;
    },
    end: () => undefined,
  };
}

/** In file order, each once. */
export function readKeys(path: string, { refuseRepeats = false } = {}): Promise<string[]> {
  return readFile(path, () => readBytes(() => lineStages(keyParser(refuseRepeats)), inputName(path))).toArray();
}
