// Reads the fields of a model's body lines in place: there are millions in a library, too many to split into strings.
import { HmmstreamError } from '../../errors.js';

const SPACE = 0x20, STAR = 0x2a, MINUS = 0x2d, POINT = 0x2e, ZERO = 0x30;

export class Fields {
  /** The numbers that the last call read. */
  readonly values = new Float64Array(21);
  #text = '';
  #at = 0;

  start(text: string): this {
    this.#text = text;
    this.#at = 0;
    return this;
  }

  /** The next field, or '' at the end of the line. */
  word(): string {
    const text = this.#text;
    let start = this.#at;
    while (start < text.length && text.charCodeAt(start) <= SPACE) start++;
    let end = start;
    while (end < text.length && text.charCodeAt(end) > SPACE) end++;
    this.#at = end;
    return text.slice(start, end);
  }

  /** Reads `count` decimal numbers into `values`, with `star` for each `*`. */
  numbers(count: number, star: number): Float64Array {
    const text = this.#text;
    const { values } = this;
    const { length } = text;
    let at = this.#at;
    for (let index = 0; index < count; index++) {
      let code = 0;
      while (at < length && (code = text.charCodeAt(at)) <= SPACE) at++;
      const start = at;
      const negative = code === MINUS;
      if (negative) at++;
      const firstDigit = at;
      let digits = 0;
      let divisor = 0;
      for (; at < length; at++) {
        code = text.charCodeAt(at);
        if (code >= ZERO && code <= ZERO + 9) {
          digits = 10 * digits + (code - ZERO);
          divisor *= 10;
        } else if (code === POINT && divisor === 0) {
          divisor = 1;
        } else {
          break;
        }
      }
      if (at > firstDigit && (at === length || code <= SPACE)) {
        values[index] = (negative ? -digits : digits) / (divisor || 1);
      } else {
        this.#at = start;
        values[index] = code === STAR && at === start ? this.#star(star) : this.#unusualNumber(count);
        at = this.#at;
      }
    }
    this.#at = at;
    return values;
  }

  #star(value: number): number {
    this.word();
    return value;
  }

  /** A number with an exponent, a plus sign or trailing junk. */
  #unusualNumber(count: number): number {
    const field = this.word();
    const value = parseFloat(field);
    if (Number.isFinite(value)) return value;
    const reason = field ? `"${field.slice(0, 20)}" is not a number` : `the line is short of its ${count} numbers`;
    throw new HmmstreamError('format', reason);
  }
}
