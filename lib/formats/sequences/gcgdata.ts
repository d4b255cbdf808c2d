// The sequence files of a GCG database. They are read as bytes, because bases may be packed four to a byte.
import { MAX_LINE_BYTES } from '../../base/limits.js';
import { decodeText } from '../../sequences/batch.js';
import { lineTooLong } from '../line-parser.js';
import { checkSequenceLength, type SequenceRecord } from './batcher.js';
import { firstWord, RecordParser } from './record-parser.js';

const LF = 10, CR = 13;
const PACKED_BASES = 'CTAG';
const UNPACKED_BYTES = 4096;

export class GcgDataParser extends RecordParser {
  protected readonly terminator = undefined;
  #wantsDescription = false;
  /** The packed bases still to come. */
  #packed = 0;
  #held: Buffer[] = [];
  #heldBytes = 0;
  #afterReturn = false;

  * write(chunk: Buffer): Generator<SequenceRecord[]> {
    for (let at = 0; at < chunk.length;) {
      const afterReturn = this.#afterReturn;
      this.#afterReturn = false;
      if (afterReturn && chunk[at] === LF) {
        at++;
      } else if (this.#packed > 0 && !this.#wantsDescription) {
        at += this.#unpack(chunk.subarray(at, at + Math.min(UNPACKED_BYTES, Math.ceil(this.#packed / 4))));
      } else {
        const start = at;
        while (at < chunk.length && chunk[at] !== LF && chunk[at] !== CR) at++;
        this.#hold(chunk.subarray(start, at));
        if (at === chunk.length) return;
        this.#afterReturn = chunk[at++] === CR;
        yield* this.#takeHeld();
      }
    }
  }

  * flush(): Generator<SequenceRecord[]> {
    yield* this.#takeHeld();
    if (this.#packed > 0) this.fail('the packed sequence is cut short');
    yield this.end() ?? [];
  }

  protected take(text: string): void {
    if (text.startsWith('>')) {
      this.start(firstWord(text.replace(/^>+/, '')));
      this.#wantsDescription = true;
      this.#packed = /\s2BIT\s/.test(text) ? Number(/Len:\s*(\d+)/.exec(text)?.[1]) : 0;
      if (Number.isNaN(this.#packed)) this.fail('the header of a packed sequence lacks "Len:"');
      checkSequenceLength(this.#packed, { line: this.lineNumber, record: this.name });
    } else if (this.name === undefined) {
      this.skipLine();
    } else {
      this.addResidues(text);
    }
  }

  #hold(piece: Buffer): void {
    this.#held.push(piece);
    this.#heldBytes += piece.length;
    if (this.#heldBytes > MAX_LINE_BYTES) throw lineTooLong(this.lineNumber + 1);
  }

  * #takeHeld(): Generator<SequenceRecord[]> {
    const text = decodeText(Buffer.concat(this.#held.splice(0)));
    this.#heldBytes = 0;
    this.lineNumber++;
    if (this.#wantsDescription) {
      this.#wantsDescription = false;
      this.addDescription(text);
      return;
    }
    const records = this.line(text, this.lineNumber);
    if (records) yield records;
  }

  #unpack(bytes: Buffer): number {
    const count = Math.min(this.#packed, 4 * bytes.length);
    const baseAt = (index: number): string => PACKED_BASES[(bytes[index >> 2] >> (6 - 2 * (index & 3))) & 3];
    this.addResidues(Array.from({ length: count }, (_, index) => baseAt(index)).join(''));
    this.#packed -= count;
    return bytes.length;
  }
}
