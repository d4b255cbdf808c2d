// The proteins of a GFF3 file's CDS, on the DNA that follows its features or comes from another file.
import { HmmstreamError } from '../../base/errors.js';
import type { SequenceRecord } from '../sequences/batcher.js';
import { Notes } from '../sequences/notes.js';
import { firstWord, RecordParser } from '../sequences/record-parser.js';
import { type CdsParser, type CdsSettings, CdsTranslator } from './cds.js';
import { GffFeatures } from './gff-features.js';

class FastaSection extends RecordParser {
  protected readonly terminator = undefined;

  protected take(text: string): void {
    if (text.startsWith('>')) this.start(firstWord(text.slice(1)));
    else if (!text.startsWith('##')) this.addResidues(text);
  }
}

export class GffCdsParser implements CdsParser {
  readonly #notes: Notes;
  readonly #translator: CdsTranslator;
  #features = new GffFeatures();
  #section?: FastaSection;
  #firstSequence?: string;
  #hasMatch = false;

  /** With `awaitsDna`, `end` leaves the CDS without a sequence to `proteinsOn`, and `finish` must follow. */
  constructor(settings: CdsSettings = {}, private readonly awaitsDna = false) {
    this.#notes = new Notes(settings.strict, { engine: 'hmmer3' });
    this.#translator = new CdsTranslator(settings);
  }

  /** Whether some CDS still lacks its sequence. */
  get needsDna(): boolean {
    return this.#features.seqids.length > 0;
  }

  line(text: string, lineNumber: number): SequenceRecord[] | undefined {
    // Another file was joined to the first.
    if (this.#section && text.startsWith('##gff')) return this.end();
    if (text.startsWith('>')) this.#section ??= new FastaSection(this.#notes);
    if (this.#section) return this.#section.line(text, lineNumber)?.flatMap((record) => this.proteinsOn(record));
    if (!this.#features.add(text, lineNumber)) this.#translator.notes.add('noFeature', { line: lineNumber });
    return undefined;
  }

  end(): SequenceRecord[] {
    const proteins = this.#section?.end()?.flatMap((record) => this.proteinsOn(record)) ?? [];
    this.#section = undefined;
    return this.awaitsDna ? proteins : [...proteins, ...this.finish()];
  }

  proteinsOn({ header, residues: bases }: SequenceRecord): SequenceRecord[] {
    const name = [header.seqid, header.name].find((seqid) => seqid && this.#features.has(seqid));
    this.#firstSequence ??= header.name;
    if (!name) return [];
    this.#hasMatch = true;
    const dna = { name, bases, length: bases.length, isCircular: this.#features.isCircular(name) };
    return this.#features.take(name, dna.length).flatMap((feature, at) =>
      this.#translator.proteinOf(feature, dna, feature.label ?? `${name}_cds${at + 1}`));
  }

  /** Deals with the CDS whose sequence never came: those with a translation of their own still have a protein. */
  finish(): SequenceRecord[] {
    const { seqids } = this.#features;
    const proteins = seqids.flatMap((name) => this.#features.take(name, 0).flatMap((feature, at) => {
      const dna = { name, bases: new Uint8Array(), length: 0, isCircular: false };
      if (feature.qualifiers.get('translation')) {
        return this.#translator.proteinOf(feature, dna, feature.label ?? `${name}_cds${at + 1}`);
      }
      if (!this.#hasMatch) throw new HmmstreamError('format', this.#whyNoDna(name));
      this.#translator.notes.add('untranslatable', { line: feature.line }, `no sequence is called "${name}"`);
      return [];
    }));
    this.#features = new GffFeatures();
    return proteins;
  }

  warnings(file?: string): string[] {
    return [...this.#notes.summary(file), ...this.#translator.warnings(file)];
  }

  #whyNoDna(seqid: string): string {
    if (this.#firstSequence !== undefined) {
      return `no CDS lies on any sequence: the features name "${seqid}", and the FASTA "${this.#firstSequence}"`;
    }
    if (this.awaitsDna) return 'the FASTA file that goes with these features holds no sequence';
    return 'this GFF file has features but no ##FASTA section; add its DNA, as in "cat genes.gff genome.fna"';
  }
}
