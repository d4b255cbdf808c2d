// The parts of a file may be parsed in any order, each counting its lines from 1. Their accounts are then added up
// in file order, so that notes and errors are those of reading the file in one go.
import { type ErrorKind, HmmstreamError } from '../../base/errors.js';
import type { NoteEntry, Notes } from './notes.js';

/** What a part held besides its sequences. It can be posted between threads. */
export interface Account {
  lines: number;
  notes: NoteEntry[];
  /** The error that stopped the parser. */
  fault?: { kind: ErrorKind; reason: string; line?: number };
}

/** The account of a part whose parser threw. An error that was not raised on purpose is thrown again. */
export function faultyAccount(error: unknown): Account {
  if (!(error instanceof HmmstreamError)) throw error;
  const { kind, reason, line } = error;
  return { lines: 0, notes: [], fault: { kind, reason, line } };
}

export class Ledger {
  #lines = 0;

  /** `notes` gathers those of the whole file. */
  constructor(readonly notes: Notes, private readonly file?: string) {}

  /** Throws the part's error, if it had one. */
  add({ lines, notes, fault }: Account): void {
    const inFile = (line?: number): number | undefined => line && this.#lines + line;
    if (fault) throw new HmmstreamError(fault.kind, fault.reason, { file: this.file, line: inFile(fault.line) });
    for (const { kind, line, count } of notes) this.notes.add(kind, inFile(line), count);
    this.#lines += lines;
  }
}
