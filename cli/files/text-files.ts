// Reads the small files that a build can be given, whole.
import { HmmstreamError } from '../../lib/base/errors.js';
import { refuseForeignFile } from '../../lib/formats/signatures.js';
import type { TextFile } from '../../lib/training/text-file.js';
import { readBytes } from '../../transforms/io/read-bytes.js';
import { firstRecord } from '../../transforms/io/read-from.js';
import { lineStages } from '../../transforms/io/read-lines.js';
import { inputName } from './input.js';
import { readFile } from './sources.js';

const LONGEST_TEXT_FILE = 2 ** 24;

export async function readTextFile(path: string | undefined): Promise<TextFile | undefined> {
  if (path === undefined) return undefined;
  const content = { text: '', file: inputName(path) };
  const gather = {
    line(line: string): undefined {
      content.text += `${line}\n`;
      if (content.text.length <= LONGEST_TEXT_FILE) return;
      throw new HmmstreamError('limit', 'this is too large for a prior, null model or matrix');
    },
    end: () => content,
  };
  return firstRecord(readFile(path, () => readBytes((head) => {
    refuseForeignFile(head);
    return lineStages(gather);
  }, content.file)));
}
