// What the parsers of the line-based sequence formats share: the record that is being read.
import { HmmstreamError } from '../../base/errors.js';
import { MAX_HEADER_BYTES, MAX_SEQUENCE_LENGTH } from '../../base/limits.js';
import { BATCH_RESIDUES, type SequenceHeader } from '../../sequences/batch.js';
import { BLANKS, type Dialect, isHmmer3, NO_BASES, wantsBases } from '../../sequences/dialect.js';
import type { LineParser, PlainLines } from '../line-parser.js';
import { checkSequenceLength, type SequenceRecord } from './batcher.js';
import type { NoteKind, Notes } from './notes.js';
import type { RecordIdentity } from './record-identity.js';

const X = 0x58, LF = 10, NINE = 0x39;
/** The bits that tell of a byte, above its residue: that it is one, and that it is no plain part of a line. */
const KEPT = 8, UNUSUAL = 9;
const PART_RESIDUES = BATCH_RESIDUES / 4;

export const firstWord = (text: string): string => /\S+/.exec(text)?.[0] ?? '';

/** A piece of a line would keep alive the whole chunk of input that it was cut from; its copy does not. */
export const detach = (text: string): string => Buffer.from(text).toString();

/** For each ASCII character among the residues: what it is read as, 0 if it is skipped, and the note that it earns. */
function characterTable(dialect: Dialect): { residues: Uint8Array; notes: (NoteKind | undefined)[] } {
  const meanings = Array.from({ length: 0x80 }, (_, code): [number, NoteKind?] => {
    const upper = String.fromCharCode(code).toUpperCase();
    if (code <= 0x20 || /\d/.test(upper)) return [0];
    if (wantsBases(dialect) && NO_BASES.includes(upper)) return [X, 'noBase'];
    if (/[A-Z]/.test(upper)) return [upper.charCodeAt(0)];
    if (!isHmmer3(dialect)) return [X, 'symbol'];
    return BLANKS.includes(upper) ? [code] : [X, 'illegalSign'];
  });
  return { residues: Uint8Array.from(meanings, ([residue]) => residue), notes: meanings.map(([, note]) => note) };
}

function byteTable({ residues, notes }: ReturnType<typeof characterTable>): Uint16Array {
  return new Uint16Array(0x100).map((_, code) => (code === 0 || code === LF || code >= 0x80 || notes[code]
    ? 1 << UNUSUAL
    : residues[code] | Number(residues[code] > 0) << KEPT));
}

export abstract class RecordParser implements LineParser<SequenceRecord[]> {
  /** Where the latest record started. */
  firstLine = 0;
  /** Only GenBank and EMBL records have another name. */
  readonly identity?: RecordIdentity;
  protected lineNumber = 0;
  /** Undefined between records. */
  protected name?: string;
  protected length = 0;
  #accession = '';
  #description = '';
  #residues = new Uint8Array(1024);
  /** Of the record's residues, those that have been handed over. */
  #given = 0;
  #finished?: SequenceRecord;
  readonly #characters: ReturnType<typeof characterTable>;
  #bytes?: Uint16Array;

  /** With `splits`, a long record of a database comes in parts that say it `continues`. */
  constructor(protected readonly notes: Notes, private readonly splits = false) {
    this.#characters = characterTable(notes.dialect);
  }

  /** Takes a line that is not blank. */
  protected abstract take(text: string): void;

  /** What must close a record. In a format without one, the end of the input does. */
  protected abstract readonly terminator?: string;

  line(text: string, lineNumber: number): SequenceRecord[] | undefined {
    this.lineNumber = lineNumber;
    if (text.includes('\0')) this.fail('there is binary data in the text');
    this.identity?.add(text);
    if (/\S/.test(text)) this.take(text);
    if (this.splits && this.identity && this.length - this.#given > PART_RESIDUES) this.#handOverPart();
    return this.#handOver();
  }

  end(): SequenceRecord[] | undefined {
    this.#refuseOpenRecord();
    if (this.firstLine === 0 && this.notes.has('strayLine')) {
      throw new HmmstreamError('format', 'the file holds no record of the format it was read as');
    }
    this.finish();
    return this.#handOver();
  }

  protected fail(reason: string): never {
    throw new HmmstreamError('format', reason, { line: this.lineNumber, record: this.name });
  }

  protected skipLine(): void {
    this.notes.add('strayLine', this.lineNumber);
  }

  /** Tells whether the line is a comment. */
  protected skipComment(text: string): boolean {
    const isComment = /^\s*[#%;]/.test(text);
    if (isComment) this.notes.add('comment', this.lineNumber);
    return isComment;
  }

  protected start(name: string): void {
    this.#refuseOpenRecord();
    this.finish();
    if (!name) this.notes.add('nameless', this.lineNumber);
    this.name = name || 'unnamed';
    this.firstLine = this.lineNumber;
  }

  /** The first accession is the one kept. */
  protected addAccession(text: string): void {
    this.addExactAccession(firstWord(text).split(';')[0]);
  }

  protected addExactAccession(text: string): void {
    this.#accession ||= text;
  }

  protected addDescription(text: string): void {
    const more = text.trim();
    if (more) this.addExactDescription(more);
  }

  protected addExactDescription(text: string): void {
    this.#description += this.#description ? ` ${text}` : text;
    if (this.#description.length > MAX_HEADER_BYTES) {
      const reason = `the description is longer than the limit of ${MAX_HEADER_BYTES} bytes`;
      throw new HmmstreamError('limit', reason, { line: this.lineNumber, record: this.name });
    }
  }

  /** Drops white space and the digits that these formats number their lines with. */
  protected addResidues(text: string): void {
    if (this.skipComment(text)) return;
    let length = this.length - this.#given;
    const residues = this.#roomFor(text.length);
    const characters = this.#characters;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= 0x80) {
        this.notes.add('nonAscii', this.lineNumber, Buffer.byteLength(text[at]), code);
        continue;
      }
      const note = characters.notes[code];
      if (note) this.notes.add(note, this.lineNumber, 1, code);
      if (characters.residues[code] > 0) residues[length++] = characters.residues[code];
    }
    this.length = this.#given + length;
    checkSequenceLength(length, { line: this.firstLine, record: this.name });
  }

  /** As `addResidues`, for as long as lines are indented or numbered, and hold nothing unusual. */
  protected addResidueLines(text: Uint8Array, start: number, end: number): PlainLines {
    if (start >= end || this.length - this.#given + end - start > MAX_SEQUENCE_LENGTH) return { count: 0, end: start };
    const residues = this.#roomFor(end - start), table = this.#bytes ??= byteTable(this.#characters);
    let count = 0;
    for (let length = this.length - this.#given; start < end && text[start] <= NINE; count++) {
      let at = start;
      for (let reading; (reading = table[text[at]]) >> UNUSUAL === 0; at++) {
        residues[length] = reading;
        length += reading >> KEPT;
      }
      if (text[at] !== LF) break;
      this.length = this.#given + length;
      start = at + 1;
    }
    return { count, end: start };
  }

  protected finish(): void {
    if (this.name === undefined) return;
    if (this.length === 0) this.notes.add('empty', this.firstLine);
    this.#finished = { header: this.#header(this.name), residues: this.#takeResidues() };
    this.name = undefined;
    this.#accession = this.#description = '';
    this.length = this.#given = 0;
  }

  #roomFor(more: number): Uint8Array {
    const length = this.length - this.#given;
    if (length + more <= this.#residues.length) return this.#residues;
    const larger = new Uint8Array(2 * (length + more));
    larger.set(this.#residues.subarray(0, length));
    return this.#residues = larger;
  }

  #header(name: string): SequenceHeader {
    const isSet = (text: string): boolean => text !== '' && (isHmmer3(this.notes.dialect) || !text.startsWith('-'));
    const seqid = this.identity?.seqid(this.length);
    return {
      name: detach(name),
      ...(isSet(this.#accession) ? { accession: detach(this.#accession) } : {}),
      ...(isSet(this.#description) ? { description: detach(this.#description) } : {}),
      ...(seqid && seqid !== name ? { seqid: detach(seqid) } : {}),
    };
  }

  #takeResidues(): Uint8Array {
    const residues = this.#residues.slice(0, this.length - this.#given);
    this.#given = this.length;
    return residues;
  }

  #handOverPart(): void {
    this.#finished = { header: this.#header(this.name as string), residues: this.#takeResidues(), continues: true };
  }

  #refuseOpenRecord(): void {
    if (this.name !== undefined && this.terminator) this.fail(`the record is cut short: ${this.terminator} is missing`);
  }

  #handOver(): SequenceRecord[] | undefined {
    const record = this.#finished;
    this.#finished = undefined;
    return record && [record];
  }
}
