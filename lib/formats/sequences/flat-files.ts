// The tagged records of the sequence databases: EMBL and SWISS-PROT, GenBank, and PIR's CODATA.
import { firstWord, RecordParser } from './record-parser.js';

export class EmblParser extends RecordParser {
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

export class GenbankParser extends RecordParser {
  protected readonly terminator = '//';
  /** The keyword whose section the line is in. */
  #section = '';

  protected take(text: string): void {
    const keyword = /^(LOCUS\b|[A-Z]*)/.exec(text)?.[0] ?? '';
    const value = text.slice(keyword.length);
    if (keyword === 'LOCUS') {
      this.start(firstWord(value));
      this.#section = keyword;
    } else if (this.name === undefined) {
      this.skipLine();
    } else if (text.startsWith('//')) {
      this.finish();
    } else if (this.#section === 'ORIGIN') {
      this.addResidues(text);
    } else {
      this.#section = keyword || this.#section;
      if (this.#section === 'DEFINITION') this.addDescription(value);
      if (keyword === 'ACCESSION') this.addAccession(value);
    }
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
