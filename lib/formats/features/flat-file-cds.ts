// The proteins of GenBank and EMBL records. Each record is read on its own, so a file may be cut after any `//` line.
import { CompositionSample } from '../../sequences/composition.js';
import type { Format } from '../detect.js';
import type { SequenceRecord } from '../sequences/batcher.js';
import { Hmmer3EmblParser, Hmmer3GenbankParser } from '../sequences/hmmer3-flat-files.js';
import { Notes } from '../sequences/notes.js';
import { type CdsParser, type CdsSettings, CdsTranslator, type Dna } from './cds.js';
import { FeatureTable } from './feature-table.js';

/** Both engines read a genome alike, and these parsers leave out the semicolon after an EMBL record's name. */
const PARSERS = {
  embl: Hmmer3EmblParser, uniprot: Hmmer3EmblParser, genbank: Hmmer3GenbankParser, ddbj: Hmmer3GenbankParser,
};

export type FlatFileFormat = keyof typeof PARSERS;

export const isFlatFile = (format: Format): format is FlatFileFormat => Object.hasOwn(PARSERS, format);

/** Whether this is the LOCUS or ID line of a protein, as in GenPept and UniProt. */
export const opensProtein = (line: string): boolean => /^(LOCUS|ID)\s.*\d\s+aa\b/i.test(line);

function isProtein(opening: string, residues: Uint8Array): boolean {
  if (/\d\s+bp\b/i.test(opening)) return false;
  let isAmino = opensProtein(opening);
  const sample = new CompositionSample((alphabet) => isAmino ||= alphabet === 'amino');
  sample.add(residues);
  sample.end();
  return isAmino;
}

export class FlatFileCdsParser implements CdsParser {
  readonly #table = new FeatureTable();
  readonly #notes: Notes;
  readonly #records: Hmmer3EmblParser | Hmmer3GenbankParser;
  readonly #translator: CdsTranslator;
  #last?: Pick<Dna, 'name' | 'length'>;

  constructor(format: FlatFileFormat, settings: CdsSettings = {}) {
    this.#notes = new Notes(settings.strict, { engine: 'hmmer3' });
    this.#records = new PARSERS[format](this.#notes);
    this.#translator = new CdsTranslator(settings);
  }

  line(text: string, lineNumber: number): SequenceRecord[] | undefined {
    this.#table.add(text, lineNumber);
    return this.#records.line(text, lineNumber)?.flatMap((record) => this.#proteinsOf(record));
  }

  end(): undefined {
    this.#records.end();
  }

  warnings(file?: string): string[] {
    return [...this.#notes.summary(file), ...this.#translator.warnings(file)];
  }

  #proteinsOf(record: SequenceRecord): SequenceRecord[] {
    const { header, residues: bases } = record;
    const { identity, firstLine: line } = this.#records;
    const features = this.#table.take();
    if (isProtein(identity.opening, bases)) return [this.#translator.wholeProtein(record, line, features[0])];
    if (features.length === 0) return [];

    // Where Prokka's name runs into the length, the first word is not taken for it.
    const stated = Number(/^\w+\s+\S.*\s(\d+) bp\b/i.exec(identity.opening)?.[1] ?? 0);
    const length = bases.length || stated;
    if (stated > 0 && stated !== length) {
      const reason = `it has ${length} bases and not ${stated}, so its CDS may be misplaced`;
      this.#translator.notes.add('length', { line, record: header.name }, reason);
    }
    const isCircular = /\scircular\b/i.test(identity.opening);
    const dna = { name: header.seqid ?? header.name, bases, length, isCircular };
    if (this.#last?.name === dna.name && this.#last.length !== length) {
      this.#translator.notes.add('sharedName', { line, record: dna.name });
    }
    this.#last = { name: dna.name, length };
    const stem = identity.name(length) || header.name;
    return features.flatMap((feature, at) =>
      this.#translator.proteinOf(feature, dna, feature.qualifiers.get('gene') || `${stem}_cds${at + 1}`));
  }
}
