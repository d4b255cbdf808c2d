// FASTQ, with sequence and qualities on one line or several (Cock et al. 2010). The qualities are not kept.
import { firstWord, RecordParser } from './record-parser.js';

export class FastqParser extends RecordParser {
  protected readonly terminator = 'part of its qualities';
  #expected = 0;
  #inQualities = false;

  protected take(text: string): void {
    if (this.name === undefined) {
      this.#takeHeader(text);
    } else if (this.#inQualities) {
      this.#expected -= text.trim().length;
    } else if (text.startsWith('+')) {
      this.#inQualities = true;
    } else if (!this.skipComment(text)) {
      if (text.startsWith('@')) this.fail('a record starts before the "+" line of the last');
      this.addResidues(text);
      this.#expected += text.trim().length;
    }
    if (this.#expected < 0) this.fail('the qualities and the residues differ in number');
    if (this.#inQualities && this.#expected === 0) {
      this.#inQualities = false;
      this.finish();
    }
  }

  #takeHeader(text: string): void {
    if (this.skipComment(text)) return;
    if (!text.startsWith('@')) this.fail('a FASTQ record must start with "@"');
    const header = text.slice(1).trimStart();
    const name = firstWord(header);
    this.start(name);
    this.addDescription(header.slice(name.length));
  }
}
