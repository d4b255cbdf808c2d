// The tagged records of the sequence databases: EMBL and SWISS-PROT, GenBank, and PIR's CODATA.
import { RecordIdentity } from './record-identity.js';
import { firstWord, RecordParser } from './record-parser.js';

export class EmblParser extends RecordParser {
  override readonly identity = new RecordIdentity();
  protected readonly terminator = '//';
  #inSequence = false;

  protected take(text: string): void {
    if (/^ID(\s|$)/.test(text)) {
      this.start(firstWord(text.slice(2)));
      this.#inSequence = false;
    } else if (this.name === undefined) {
      this.skipLine();
    } else if (text.startsWith('//')) {
      this.finish();
    } else if (this.#inSequence) {
      if (/^\s/.test(text)) this.addResidues(text.replaceAll('-', 'N'));
      else this.skipLine();
    } else if (text.startsWith('AC ')) {
      this.addAccession(text.slice(2));
    } else if (text.startsWith('DE ')) {
      this.addDescription(text.slice(2));
    } else if (text.startsWith('SQ')) {
      this.#inSequence = true;
    }
  }
}

const GENBANK_KEYWORD = /^(LOCUS|DEFINITION|ACCESSION|ORIGIN)\b/;

export class GenbankParser extends RecordParser {
  override readonly identity = new RecordIdentity();
  protected readonly terminator = '//';
  /** As in HMMER 2, a section runs to the next of the four keywords that matter, whatever others come between. */
  #section = '';

  protected take(text: string): void {
    const keyword = GENBANK_KEYWORD.exec(text)?.[0] ?? '';
    const value = text.slice(keyword.length);
    this.#section = keyword || this.#section;
    if (keyword === 'LOCUS') this.start(firstWord(value));
    else if (this.name === undefined) this.skipLine();
    else if (text.startsWith('//')) this.finish();
    else if (keyword === 'ACCESSION') this.addAccession(value);
    else if (this.#section === 'DEFINITION') this.addDescription(value);
    else if (this.#section === 'ORIGIN' && !keyword) this.addResidues(text);
  }
}

export class PirParser extends RecordParser {
  protected readonly terminator = '///';
  #inSequence = false;

  protected take(text: string): void {
    const keyword = /^\S*/.exec(text)?.[0] ?? '';
    const value = text.slice(keyword.length);
    if (keyword === 'ENTRY') {
      this.start(firstWord(value));
      this.#inSequence = false;
    } else if (text.startsWith('///')) {
      this.finish();
    } else if (this.name === undefined) {
      // A row of backslashes opens and closes a release file.
      if (!text.startsWith('\\\\\\')) this.skipLine();
    } else if (this.#inSequence) {
      // The ruler under SEQUENCE is all digits, so it adds nothing.
      this.addResidues(text);
    } else if (keyword.startsWith('ACCESSION')) {
      this.addAccession(value);
    } else if (keyword === 'TITLE') {
      this.addDescription(value);
    } else if (keyword === 'SEQUENCE') {
      this.#inSequence = true;
    }
  }
}
