// The formats of early sequence analysis packages: GCG, IntelliGenetics and DNA Strider.
import { firstWord, RecordParser } from './record-parser.js';

/** One sequence, under free text that ends with a line holding `..`. */
export class GcgParser extends RecordParser {
  protected readonly terminator = undefined;
  #hasText = false;

  protected take(text: string): void {
    // Files joined end to end are read too, if each has its opening line.
    if (/^!![AN]A_SEQUENCE/.test(text)) this.finish();
    if (this.name === undefined && text.includes('..')) this.start(firstWord(text));
    else if (this.name === undefined) this.#hasText = true;
    else if (text.includes(' Check: ')) this.fail('a second sequence starts, but a GCG file holds one');
    else this.addResidues(text);
  }

  override end(): ReturnType<RecordParser['end']> {
    if (this.name === undefined && this.#hasText) this.fail('the line with ".." that opens a GCG sequence is missing');
    return super.end();
  }
}

/** Comment lines, a name, and residues that end with 1 (linear) or 2 (circular). */
export class IgParser extends RecordParser {
  protected readonly terminator = undefined;
  #afterComment = false;

  protected take(text: string): void {
    if (text.startsWith(';')) {
      this.finish();
      this.#afterComment = true;
    } else if (this.#afterComment) {
      this.start(firstWord(text));
      this.#afterComment = false;
    } else if (this.name === undefined) {
      this.skipLine();
    } else if (!this.skipComment(text)) {
      this.addResidues(text);
      if (/[12]/.test(text)) this.finish();
    }
  }
}

const STRIDER_NAME = '; DNA sequence';

export class StriderParser extends RecordParser {
  protected readonly terminator = '//';

  protected take(text: string): void {
    if (text.startsWith(STRIDER_NAME)) this.start(firstWord(text.slice(STRIDER_NAME.length)).split(',')[0]);
    else if (text.startsWith(';')) return;
    else if (this.name === undefined) this.skipLine();
    else if (text.startsWith('//')) this.finish();
    else this.addResidues(text);
  }
}
