// Files that list models: for --only, and for HMMER 3's hmmfetch -f.
import { HmmstreamError } from '../../lib/base/errors.js';
import type { LineParser } from '../../lib/formats/line-parser.js';
import { refuseForeignFile } from '../../lib/formats/signatures.js';
import { listParser } from '../../lib/formats/tables/list.js';
import { readBytes } from '../../transforms/io/read-bytes.js';
import { lineStages } from '../../transforms/io/read-lines.js';
import { inputName } from './input.js';
import { readFile } from './sources.js';

function readWith<T>(path: string, parser: LineParser<T>): Promise<T[]> {
  return readFile(path, () => readBytes((head) => {
    refuseForeignFile(head);
    return lineStages(parser);
  }, inputName(path))).toArray();
}

/** Names, accessions and model files, from a plain list or a table: in file order, each once. */
export async function readKeys(path: string): Promise<string[]> {
  return (await readWith(path, listParser())).flat();
}

/** As HMMER 3 reads them: the first word of each line, but for blank lines and `#` comments. None may come twice. */
export function readFetchKeys(path: string): Promise<string[]> {
  const seen = new Set<string>();
  return readWith(path, {
    line(text, line) {
      if (text.includes('\0')) throw new HmmstreamError('format', 'this is binary data, not a list of names', { line });
      const key = /^\s*([^#\s]\S*)/.exec(text)?.[1];
      if (key === undefined || seen.size < seen.add(key).size) return key;
      throw new HmmstreamError('format', `${key} is listed twice`, { line });
    },
    end: () => undefined,
  });
}
