// Counts what a sequence reader skips or reinterprets, so that each kind is reported once.
import { HmmstreamError, locate, type Place } from '../../base/errors.js';
import { type Dialect, isHmmer3 } from '../../sequences/dialect.js';

/** What was found, and what becomes of it. The FASTA kernel numbers the kinds in this order. */
const NOTES = {
  strayLine: ['line outside any record', 'lines outside any record', 'skipped'],
  comment: ['comment line', 'comment lines', 'skipped'],
  digit: ['digit among the residues', 'digits among the residues', 'skipped'],
  nonAscii: ['non-ASCII byte among the residues', 'non-ASCII bytes among the residues', 'skipped'],
  symbol: ['sign such as * or - among the residues', 'signs such as * or - among the residues', 'read as X'],
  joinedHeader: ['">" inside a line of residues', '">" inside lines of residues', 'read as X; is a line end missing?'],
  empty: ['record with no residues', 'records with no residues', 'kept as empty'],
  nameless: ['record with no name', 'records with no name', 'called "unnamed"'],
  illegalSign: ['sign such as - among the residues', 'signs such as - among the residues', 'read as X'],
  control: ['control character among the residues', 'control characters among the residues', 'skipped'],
  noBase: ['letter that stands for no base', 'letters that stand for no base', 'read as N'],
} as const;

export type NoteKind = keyof typeof NOTES;
export const NOTE_KINDS = Object.keys(NOTES) as NoteKind[];

export interface NoteEntry {
  kind: NoteKind;
  count: number;
  /** Where it first occurred. */
  line?: number;
}

function illegalCharacter(kind: NoteKind, code: number): string {
  const isVisible = code > 0x20 && code < 0x7f;
  const shown = isVisible ? `"${String.fromCharCode(code)}"` : `0x${code.toString(16).padStart(2, '0')}`;
  const where = kind === 'noBase' ? 'for a DNA or RNA model; is this a protein?' : 'among the residues';
  return `illegal character ${shown} ${where}`;
}

/** The words are those for one, for many, and for what became of them. `place` is that of the first. */
export function noteSentence([one, many, outcome]: readonly string[], count: number, place: Place): string {
  const found = count === 1 ? `1 ${one} was` : `${count} ${many}${place.line ? ', the first here,' : ''} were`;
  return locate(`${found} ${outcome}`, place);
}

export class Notes {
  readonly #seen = new Map<NoteKind, Omit<NoteEntry, 'kind'>>();

  /** With `strict`, the first note is an error. In HMMER 3's dialect, the notes are what HMMER 3 refuses. */
  constructor(readonly strict = false, readonly dialect: Dialect = {}) {}

  /** `code` is that of the character at fault, if there is one. */
  add(kind: NoteKind, line?: number, count = 1, code = 0): void {
    if (kind === 'empty' && isHmmer3(this.dialect)) return;
    if (this.strict) throw new HmmstreamError('format', this.#refusal(kind, code), { line });
    const seen = this.#seen.get(kind);
    if (seen) seen.count += count;
    else this.#seen.set(kind, { count, line });
  }

  entries(): NoteEntry[] {
    return [...this.#seen].map(([kind, seen]) => ({ kind, ...seen }));
  }

  has(kind: NoteKind): boolean {
    return this.#seen.has(kind);
  }

  /** A sentence for each kind, which names the line where it first occurred. */
  summary(file?: string): string[] {
    return [...this.#seen].map(([kind, { count, line }]) => noteSentence(NOTES[kind], count, { file, line }));
  }

  #refusal(kind: NoteKind, code: number): string {
    if (!isHmmer3(this.dialect)) return `strict reading refuses a ${NOTES[kind][0]}`;
    return code ? illegalCharacter(kind, code) : `HMMER 3's formats allow no ${NOTES[kind][0]}`;
  }
}
