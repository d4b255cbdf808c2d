// Names for the rows of an alignment of domains. Stockholm knows rows by name, so no name may repeat.
import { word } from '../base/text.js';
import type { DomainPath } from '../model/path.js';
import type { Domain, Hit, SequenceInfo } from '../results/records.js';
import { namedRange } from '../sequences/origin.js';

/** A Bloom filter of 32 MB. Pages that are never written take no memory. */
const FILTER_BITS_LOG2 = 28;
const PROBES = 4;

/** `from-to`, on the DNA as given if the sequence is a strand or a reading frame. */
export function domainRange({ origin }: SequenceInfo, { sequenceFrom: from, sequenceTo: to }: DomainPath): string {
  return namedRange(origin, from, to);
}

export class RowNamer {
  readonly #seen = new Uint8Array(2 ** (FILTER_BITS_LOG2 - 3));

  /** `name/from-to`, or, if that may have been used, `name#n/from-to`, where the sequence is the input's nth. */
  nameOf({ sequence }: Hit, domain: Domain): string {
    const range = domainRange(sequence, domain);
    const name = `${sequence.name}/${range}`;
    return this.#add(name) ? name : `${sequence.name}#${sequence.index + 1}/${range}`;
  }

  /** Returns whether the name is certainly new. Names that differ only in what a writer replaces count as one. */
  #add(name: string): boolean {
    let first = 0x811c9dc5;
    let second = 0;
    for (const character of word(name)) {
      first = Math.imul(first ^ character.charCodeAt(0), 0x01000193);
      second = Math.imul((second << 13 | second >>> 19) + character.charCodeAt(0), 0x9e3779b1);
    }
    let isNew = false;
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = Math.imul(first + Math.imul(probe, second), 0x85ebca6b) >>> 32 - FILTER_BITS_LOG2;
      isNew ||= (this.#seen[bit >> 3] & 1 << (bit & 7)) === 0;
      this.#seen[bit >> 3] |= 1 << (bit & 7);
    }
    return isNew;
  }
}
