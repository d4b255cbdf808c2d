// NBRF/PIR: a line such as ">P1;name", a title line, and residues that end with "*". Aligners write it with gaps.
import { firstWord, RecordParser } from './record-parser.js';

const HEADER = /^>(P1|F1|D[LC1]|R[LC]|N[13]|XX);/;
/** PIR's own files have lines such as "C;Species: …" around the residues. */
const ANNOTATION = /^[A-Z];/;
/** A line that a FASTA file could have: no title is so long a word. */
const FULL_LINE_OF_RESIDUES = /^[A-Za-z*.-]{40,}$/;

/**
 * Whether text that starts with a header is NBRF/PIR, and not FASTA whose first name starts as in ">P1;size=3".
 * Undefined if more is needed.
 */
export function isNbrf(text: string, whole: boolean): boolean | undefined {
  if (!HEADER.test(text)) return false;
  const end = text.search(/[\r\n]>/);
  if (end < 0 && !whole) return undefined;
  const [, title = '', ...rest] = text.slice(0, end < 0 ? undefined : end).split(/\r\n?|\n/).map((line) => line.trim());
  const residues = rest.filter((line) => line && !ANNOTATION.test(line));
  if (residues.length === 0 || FULL_LINE_OF_RESIDUES.test(title)) return false;
  const isProse = /[a-z]{2}.*\s\w|[^\w\s*.-]/.test(title);
  return isProse || residues[residues.length - 1].endsWith('*') || (title === '' && end < 0);
}

export class NbrfParser extends RecordParser {
  protected readonly terminator = 'its final "*"';
  #titleLine = 0;
  /** A "*" at the end of a line closes the record, unless more residues follow. */
  #afterStar = false;

  protected take(text: string): void {
    if (text.startsWith('>') && this.lineNumber !== this.#titleLine) {
      this.#close();
      if (text[3] !== ';') this.fail('an NBRF/PIR record must start with a line such as ">P1;name"');
      this.start(firstWord(text.slice(4)));
      this.#titleLine = this.lineNumber + 1;
    } else if (this.name === undefined) {
      this.skipLine();
    } else if (this.lineNumber === this.#titleLine) {
      this.addDescription(text);
    } else if (!ANNOTATION.test(text) && !this.skipComment(text)) {
      const residues = `${this.#afterStar ? '*' : ''}${text.trimEnd().replace(/[-.]/g, '')}`;
      this.#afterStar = residues.endsWith('*');
      this.addResidues(this.#afterStar ? residues.slice(0, -1) : residues);
    }
  }

  override end(): ReturnType<RecordParser['end']> {
    this.#close();
    return super.end();
  }

  #close(): void {
    if (this.#afterStar) this.finish();
    this.#afterStar = false;
  }
}
