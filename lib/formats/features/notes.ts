// Counts the CDS features that are skipped or in doubt, so that each kind is reported once.
import { HmmstreamError, type Place } from '../../base/errors.js';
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
  faulty: ['faulty CDS', 'faulty CDS', 'skipped'],
  unplaced: ['faulty CDS with a /translation', 'faulty CDS with a /translation', 'given no place on the DNA'],
  exception: [
    '/transl_except that names no codon of its CDS', '/transl_except that name no codon of their CDS', 'ignored',
  ],
  noFeature: ['line that is no GFF3 feature', 'lines that are no GFF3 features', 'skipped'],
  protein: ['record of a protein', 'records of proteins', 'searched whole, with no place on the DNA'],
  length: ['record of another length than it states', 'records of other lengths than they state', 'read all the same'],
  sharedName: ['record with the name of the one before', 'records with the name of the one before', 'not told apart'],
} as const;

export type FeatureNote = keyof typeof NOTES;

/** With these, nothing that the file says is skipped or reinterpreted. */
const HARMLESS: readonly FeatureNote[] = ['pseudogene', 'protein', 'length', 'sharedName'];

export class FeatureNotes {
  readonly #seen = new Map<FeatureNote, { count: number; place: Place; reason?: string }>();

  /** With `strict`, the first note that is not harmless is an error. */
  constructor(private readonly strict = false) {}

  add(kind: FeatureNote, place: Place, reason?: string): void {
    if (this.strict && !HARMLESS.includes(kind)) {
      throw new HmmstreamError('format', reason ?? `strict reading refuses a ${NOTES[kind][0]}`, place);
    }
    const seen = this.#seen.get(kind);
    if (seen) seen.count++;
    else this.#seen.set(kind, { count: 1, place, reason });
  }

  summary(file?: string): string[] {
    return Array.from(this.#seen, ([kind, { count, place, reason }]) =>
      noteSentence(NOTES[kind], count, { file, ...place }) + (reason ? `: ${reason}` : ''));
  }
}
