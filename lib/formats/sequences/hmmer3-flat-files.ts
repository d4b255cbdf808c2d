// EMBL and GenBank as HMMER 3 reads them: it takes fields by their columns, and a GenBank accession with its version.
import type { PlainLines } from '../line-parser.js';
import { RecordIdentity } from './record-identity.js';
import { firstWord, RecordParser } from './record-parser.js';

const EMBL_COLUMN = 5;
const GENBANK_COLUMN = 12;

/** A record opens with one keyword, has its residues after another, and closes with `//`. */
abstract class FlatFileParser extends RecordParser {
  override readonly identity = new RecordIdentity();
  protected readonly terminator = '//';
  protected abstract readonly opening: RegExp;
  protected abstract readonly sequenceOpening: string;
  #inSequence = false;

  protected abstract takeField(text: string): void;

  plainLines(text: Uint8Array, start: number, end: number): PlainLines {
    return this.addResidueLines(text, start, this.#inSequence && this.name !== undefined ? end : start);
  }

  protected take(text: string): void {
    const name = this.opening.exec(text)?.[1];
    if (name !== undefined) {
      this.start(name);
      this.#inSequence = false;
    } else if (this.name === undefined) {
      this.takeOutsider();
    } else if (text.startsWith('//')) {
      this.finish();
    } else if (this.#inSequence) {
      this.addResidues(text);
    } else if (text.startsWith(this.sequenceOpening)) {
      this.#inSequence = true;
    } else {
      this.takeField(text);
    }
  }

  protected takeOutsider(): void {
    this.skipLine();
  }
}

export class Hmmer3EmblParser extends FlatFileParser {
  protected readonly opening = /^ID(?:\s+|$)([^\s;]*)/;
  protected readonly sequenceOpening = 'SQ';

  protected takeField(text: string): void {
    const value = text.slice(EMBL_COLUMN);
    if (text.startsWith('AC   ')) this.addExactAccession(value.split(';')[0]);
    else if (text.startsWith('DE   ')) this.addExactDescription(value.trimEnd());
  }
}

export class Hmmer3GenbankParser extends FlatFileParser {
  protected readonly opening = /^LOCUS\b\s*(\S*)/;
  protected readonly sequenceOpening = 'ORIGIN';

  /** The lines that continue a definition are not part of the description. */
  protected takeField(text: string): void {
    if (text.startsWith('VERSION ')) this.addExactAccession(firstWord(text.slice(GENBANK_COLUMN)));
    else if (text.startsWith('DEFINITION ')) this.addExactDescription(text.slice(GENBANK_COLUMN).trimEnd());
  }

  /** A release file opens with a page of free text, which HMMER 3 passes over. */
  protected override takeOutsider(): void {
    if (!this.notes.strict) this.skipLine();
  }
}
