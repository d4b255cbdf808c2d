// FASTA, EMBL and GenBank as Easel's programs read them: without an alphabet, keeping case, and keeping each record's
// own bytes and place. The readers for searches keep none of these.
import { HmmstreamError } from '../../base/errors.js';
import { decodeText, headerAt, type SequenceHeader } from '../../sequences/batch.js';
import { Hmmer3EmblParser, Hmmer3GenbankParser } from './hmmer3-flat-files.js';
import { Notes } from './notes.js';

const LINE_FEED = 10, RETURN = 13, SKIPPED = 1;

const FASTA = { code: 1, opening: '>', flat: undefined };
const EMBL = { code: 2, opening: 'ID   ', flat: { Parser: Hmmer3EmblParser, residuesAfter: '\nSQ' } };
const GENBANK = { code: 3, opening: 'LOCUS ', flat: { Parser: Hmmer3GenbankParser, residuesAfter: '\nORIGIN' } };

/** `code` is the format's number in an index. */
export const VERBATIM_FORMATS = { fasta: FASTA, embl: EMBL, uniprot: EMBL, genbank: GENBANK, ddbj: GENBANK };
export type VerbatimFormat = typeof FASTA | typeof EMBL | typeof GENBANK;

/** Characters to leave out of sequences, and characters to read as X. */
export interface Leniency {
  ignored?: string;
  unknown?: string;
}

/** What each byte among the residues is read as: a character, SKIPPED, or 0 if it has no place there. */
export function residueTable({ flat }: VerbatimFormat, { ignored = '', unknown = '' }: Leniency = {}): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, code) => {
    const character = String.fromCharCode(code);
    if (unknown.includes(character)) return 'X'.charCodeAt(0);
    if (ignored.includes(character) || /[\t-\r ]/.test(character) || (flat && /\d/.test(character))) return SKIPPED;
    return /[A-Za-z*]/.test(character) ? code : 0;
  });
}

function countLines(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
  return count;
}

const lineAfter = (bytes: Buffer, at: number): number => bytes.indexOf(LINE_FEED, at) + 1 || bytes.length;

/** The residues in some lines. `line` is the number of the first, if that is known. */
export function residuesIn(lines: Buffer, table: Uint8Array, record?: string, line?: number): string {
  const residues = Buffer.allocUnsafe(lines.length);
  let length = 0;
  for (let at = 0; at < lines.length; at++) {
    const code = table[lines[at]];
    if (code > SKIPPED) residues[length++] = code;
    if (code > 0) continue;
    const character = String.fromCharCode(lines[at]);
    const advice = '-._~'.includes(character) ? '; for aligned FASTA, give --informat afa' : '';
    const reason = `${JSON.stringify(character)} cannot be part of a sequence${advice}`;
    throw new HmmstreamError('format', reason, { record, line: line && line + countLines(lines.subarray(0, at)) });
  }
  return residues.toString('latin1', 0, length);
}

export class VerbatimRecord {
  readonly header: SequenceHeader;
  readonly bytes: Buffer;
  /** The part of the bytes that holds the residues. */
  readonly lines: Buffer;
  readonly #table: Uint8Array;
  readonly #firstLine?: number;

  /** `bytes` run up to the next record. `offset` and `line` tell where they start. */
  constructor(bytes: Buffer, { flat }: VerbatimFormat, table: Uint8Array, readonly offset: number, line?: number) {
    const refuse = (reason: string): never => {
      throw new HmmstreamError('format', reason, { line });
    };
    const end = flat ? bytes.indexOf('\n//') + 1 || refuse('the record is cut short: // is missing') : bytes.length;
    const opening = flat ? bytes.subarray(0, end).indexOf(flat.residuesAfter) + 1 || end - 1 : 0;
    const head = bytes.subarray(0, lineAfter(bytes, opening));
    this.bytes = bytes.subarray(0, lineAfter(bytes, end));
    this.lines = bytes.subarray(head.length, end);
    this.#table = table;
    this.#firstLine = line && line + countLines(head);
    if (flat) {
      const parser = new flat.Parser(new Notes(false, { engine: 'hmmer3' }));
      const records = [...decodeText(head).split(/\r?\n/), '//'].map((text, at) => parser.line(text, (line ?? 1) + at));
      this.header = records.at(-1)?.[0].header ?? refuse('the record has no name');
    } else {
      let length = head.length;
      while (head[length - 1] === LINE_FEED || head[length - 1] === RETURN) length--;
      if (head.subarray(0, length).includes(RETURN)) refuse('its lines end in carriage returns alone');
      this.header = headerAt({ headers: { bytes: head, offsets: Uint32Array.of(1, length), hmmer3: true } }, 0);
      if (!this.header.name) refuse('the record has no name');
    }
  }

  get dataOffset(): number {
    return this.offset + this.lines.byteOffset - this.bytes.byteOffset;
  }

  residues(): string {
    return residuesIn(this.lines, this.#table, this.header.name, this.#firstLine);
  }

  /** For each line of residues: its bytes, and how many are residues. */
  * lineSizes(): Generator<[bytes: number, residues: number]> {
    const { lines } = this;
    for (let at = 0; at < lines.length;) {
      const [start, end] = [at, lineAfter(lines, at)];
      let residues = 0;
      for (; at < end; at++) {
        const code = this.#table[lines[at]];
        // This throws, with the line's number.
        if (code === 0) this.residues();
        if (code > SKIPPED) residues++;
      }
      yield [end - start, residues];
    }
  }
}

/** Cuts bytes into records. Those before the first are a release's title page, or in FASTA an error. */
export class RecordCutter {
  readonly #mark: Buffer;
  readonly #table: Uint8Array;
  #pieces: Buffer[] = [];
  /** The last bytes, which may be the start of a mark. At first, a line end that is not in the file. */
  #held: Buffer = Buffer.of(LINE_FEED);
  #offset: number;
  #line?: number;
  #hasStarted = false;

  /** Lines are counted only from the start of a file. */
  constructor(readonly format: VerbatimFormat, leniency?: Leniency, offset = 0) {
    this.#mark = Buffer.from(`\n${format.opening}`);
    this.#table = residueTable(format, leniency);
    this.#offset = offset - 1;
    this.#line = offset === 0 ? 0 : undefined;
  }

  * write(chunk: Buffer): Generator<VerbatimRecord> {
    const bytes = Buffer.concat([this.#held, chunk]);
    let start = 0;
    for (let at = bytes.indexOf(this.#mark); at >= 0; at = bytes.indexOf(this.#mark, start)) {
      yield* this.#finish(bytes.subarray(start, start = at + 1));
    }
    const kept = Math.max(start, bytes.length - this.#mark.length + 1);
    this.#pieces.push(bytes.subarray(start, kept));
    this.#held = bytes.subarray(kept);
  }

  * end(): Generator<VerbatimRecord> {
    const isEmpty = !this.#hasStarted;
    yield* this.#finish(this.#held);
    if (isEmpty) throw new HmmstreamError('format', 'there is no sequence in it');
  }

  * #finish(last: Buffer): Generator<VerbatimRecord> {
    let rest = this.#pieces.length > 0 ? Buffer.concat([...this.#pieces.splice(0), last]) : last;
    if (!this.#hasStarted && !this.format.flat && /\S/.test(rest.toString('latin1'))) {
      throw new HmmstreamError('format', 'expected a ">" line, which starts a record of FASTA', { line: 1 });
    }
    while (rest.length > 0) {
      // Where files were joined without a last line end, a record of FASTA starts in mid-line.
      const next = this.format.flat ? -1 : rest.indexOf(this.#mark[1], lineAfter(rest, 0));
      const bytes = next < 0 ? rest : rest.subarray(0, next);
      if (this.#hasStarted) yield new VerbatimRecord(bytes, this.format, this.#table, this.#offset, this.#line);
      this.#offset += bytes.length;
      if (this.#line !== undefined) this.#line += countLines(bytes);
      rest = rest.subarray(bytes.length);
    }
    this.#hasStarted = true;
  }
}
