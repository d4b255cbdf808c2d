// GFF3 as a source of sequences: the FASTA that follows its features (GFF3 specification, "##FASTA").
import { HmmstreamError } from '../../base/errors.js';
import { isLineEnd } from './fasta-cuts.js';

const SPACE = 32, HASH = 35, GREATER = 62;
/** Among sequences, this shows that another file was joined to the first. */
const NEXT_FILE = Buffer.from('##gff');

/** Turns the features into blank lines, which leaves FASTA with the file's own line numbers. */
export class FeatureEraser {
  #inFeatures = true;
  #atLineStart = true;
  #hasSequences = false;
  /** The end of the last chunk, if it may be the start of NEXT_FILE. */
  #held: Buffer = Buffer.alloc(0);

  write(chunk: Buffer): Buffer {
    const text = Buffer.concat([this.#held, chunk]);
    const startsLine = (at: number): boolean => (at === 0 ? this.#atLineStart : isLineEnd(text[at - 1]));
    let at = 0;
    for (; at < text.length; at++) {
      if (this.#inFeatures && text[at] === GREATER && startsLine(at)) {
        this.#inFeatures = false;
        this.#hasSequences = true;
      } else if (!this.#inFeatures && text[at] === HASH && startsLine(at)) {
        const start = text.subarray(at, at + NEXT_FILE.length);
        this.#inFeatures = start.equals(NEXT_FILE);
        if (!this.#inFeatures && start.equals(NEXT_FILE.subarray(0, start.length))) break;
      }
      if (this.#inFeatures && !isLineEnd(text[at])) text[at] = SPACE;
    }
    this.#atLineStart = startsLine(at);
    this.#held = text.subarray(at);
    return text.subarray(0, at);
  }

  end(): Buffer {
    if (this.#hasSequences) return this.#held;
    const advice = 'give the FASTA file that it annotates, or its proteins (gffread -y)';
    throw new HmmstreamError('format', `this GFF file has features but no ##FASTA section; ${advice}`);
  }
}
