// A sequence's header as the text report shows it.
import { cut, printable } from '../base/text.js';
import { nameSuffix } from '../sequences/origin.js';
import type { SequenceInfo } from './records.js';

const NAME_BYTES = 63;
const DESCRIPTION_BYTES = 127;

/** A reverse strand or a reading frame is named `name/first-last`, by its place on the DNA. */
export function shownName(sequence: SequenceInfo): string {
  return printable(cut(sequence.name, NAME_BYTES)) + nameSuffix(sequence);
}

export function shownAccession({ accession = '' }: SequenceInfo): string {
  return printable(cut(accession, NAME_BYTES));
}

export function shownDescription({ description = '' }: SequenceInfo): string {
  return printable(cut(description, DESCRIPTION_BYTES));
}
