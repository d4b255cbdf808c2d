// Counts the CDS features that are skipped or in doubt, so that each kind is reported once.
import { HmmstreamError } from '../../base/errors.js';
import { noteSentence } from '../sequences/notes.js';

const NOTES = {
  pseudogene: ['pseudogene without a /translation', 'pseudogenes without a /translation', 'skipped'],
  untranslatable: ['CDS without a /translation or bases', 'CDS without a /translation or bases', 'skipped'],
  innerStop: ['CDS with a stop codon inside', 'CDS with a stop codon inside', 'translated with X there'],
  remote: ['CDS with bases in another record', 'CDS with bases in another record', 'given no place on the DNA'],
  unfit: [
    'CDS whose /translation does not fit its location', 'CDS whose /translation does not fit their location',
    'placed on the DNA only roughly',
  ],
} as const;

export type FeatureNote = keyof typeof NOTES;

export class FeatureNotes {
  readonly #seen = new Map<FeatureNote, { count: number; line: number }>();

  /** With `strict`, the first note is an error. A pseudogene is none, since the file says that it has no protein. */
  constructor(private readonly strict = false) {}

  add(kind: FeatureNote, line: number): void {
    if (this.strict && kind !== 'pseudogene') {
      throw new HmmstreamError('format', `strict reading refuses a ${NOTES[kind][0]}`, { line });
    }
    const { count, line: first } = this.#seen.get(kind) ?? { count: 0, line };
    this.#seen.set(kind, { count: count + 1, line: first });
  }

  summary(file?: string): string[] {
    return Array.from(this.#seen, ([kind, { count, line }]) => noteSentence(NOTES[kind], count, { file, line }));
  }
}
