// The blocks of a file may be parsed in any order, each counting its lines from 1. Their logs are then added up in
// file order, so that notes and errors are those of reading the file in one go.
import { type ErrorKind, HmmstreamError } from '../../base/errors.js';
import type { NoteEntry, Notes } from './notes.js';

/** What a block held besides its records. It can be posted between threads. */
export interface BlockLog {
  lines: number;
  notes: NoteEntry[];
  records?: number;
  /** The error that stopped the parser. */
  fault?: { kind: ErrorKind; reason: string; line?: number; record?: string };
}

/** The log of a block whose parser threw. An error that was not raised on purpose is thrown again. */
export function faultyLog(error: unknown): BlockLog {
  if (!(error instanceof HmmstreamError)) throw error;
  const { kind, reason, line, record } = error;
  return { lines: 0, notes: [], fault: { kind, reason, line, record } };
}

export class ParseLog {
  #lines = 0;

  /** `notes` gathers those of the whole file. */
  constructor(readonly notes: Notes, readonly file?: string) {}

  /** The number in the file of a line of the next block. */
  lineInFile(line?: number): number | undefined {
    return line && this.#lines + line;
  }

  /** One log for all the blocks so far. */
  sum(): BlockLog {
    return { lines: this.#lines, notes: this.notes.entries() };
  }

  /** Throws the block's error, if it had one. */
  add({ lines, notes, fault }: BlockLog): void {
    if (fault) {
      const place = { file: this.file, line: this.lineInFile(fault.line), record: fault.record };
      throw new HmmstreamError(fault.kind, fault.reason, place);
    }
    for (const { kind, line, count } of notes) this.notes.add(kind, this.lineInFile(line), count);
    this.#lines += lines;
  }
}
