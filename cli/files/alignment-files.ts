// The alignment files that commands read, and HMMER 3's names for their formats.
import { type Alignment, ALIGNMENT_FORMATS, type AlignmentFormat } from '../../lib/alignment/alignment.js';
import type { EngineName } from '../../lib/results/records.js';
import { firstRecord } from '../../transforms/io/read-from.js';
import { readAlignments } from '../../transforms/alignments/read-alignments.js';
import { choice, type Flag } from '../flags/flags.js';
import { inputName } from './input.js';
import { warn } from '../process/messages.js';
import { readFile } from './sources.js';

export async function firstAlignment(
  path: string | undefined, engine: EngineName, read = readAlignments,
): Promise<Alignment | undefined> {
  if (path === undefined) return undefined;
  return firstRecord(readFile(path, () => read({ file: inputName(path), engine, onWarning: warn })));
}

/** Takes our names and `clustallike`, which is Clustal under another title. */
export function hmmer3AlignmentFormat(help: string): Flag<AlignmentFormat> {
  const flag = choice(ALIGNMENT_FORMATS, help);
  return { ...flag, parse: (value) => flag.parse(value.replace(/^clustallike$/i, 'clustal')) };
}
