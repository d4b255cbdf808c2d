// The one error type that hmmstream raises on purpose.

/**
 * - `format`: the input is not what it should be.
 * - `limit`: the input is past a stated limit.
 * - `usage`: options that are out of range or do not fit the input.
 * - `io`: the system refused a read or a write.
 * - `worker`: a worker thread or a cluster task died.
 */
export type ErrorKind = 'format' | 'limit' | 'usage' | 'io' | 'worker';

export interface Place {
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** The name of the sequence, alignment or model. */
  record?: string;
}

/** Receives what was skipped or reinterpreted, as one sentence. */
export type WarningListener = (message: string) => void;

const LONGEST_RECORD_SHOWN = 80;

/** Prefixes a sentence with where it applies: `db.fa, line 3 (HBA_HUMAN): reason`. */
export function locate(reason: string, { file, line, record }: Place): string {
  const position = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
  const name = record?.slice(0, LONGEST_RECORD_SHOWN);
  const where = position && name ? `${position} (${name})` : position || name;
  return where ? `${where}: ${reason}` : reason;
}

export class HmmstreamError extends Error {
  override readonly name = 'HmmstreamError';
  readonly kind: ErrorKind;
  /** The message without its place. */
  readonly reason: string;
  readonly file?: string;
  readonly line?: number;
  readonly record?: string;

  constructor(kind: ErrorKind, reason: string, place: Place = {}, cause?: unknown) {
    super(locate(reason, place), cause === undefined ? undefined : { cause });
    this.kind = kind;
    this.reason = reason;
    this.file = place.file;
    this.line = place.line;
    this.record = place.record;
  }
}

const SYSTEM_REASONS: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large',
  EISDIR: 'it is a directory',
  EMFILE: 'too many files are open; raise ulimit -n, or lower --cpu',
  ENFILE: 'the whole system has too many files open',
  ENOENT: 'no such file or directory',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a directory',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

/** Types a failed system call as `FILE: cannot ACTION: why`. Any other error is returned as it is. */
export function asIoError(error: unknown, action: string, file?: string): Error {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return error as Error;
  return new HmmstreamError('io', `cannot ${action}: ${SYSTEM_REASONS[code] ?? message}`, { file }, error);
}

/** Names the file in an error from code that saw only its bytes. Any other error is returned as it is. */
export function inFile(error: unknown, file: string | undefined): Error {
  if (!(error instanceof HmmstreamError) || error.file !== undefined || file === undefined) return error as Error;
  return new HmmstreamError(error.kind, error.reason, { file, line: error.line, record: error.record }, error.cause);
}
