// The proteins of the CDS features of GenBank and EMBL records, each with its place on the DNA.
import { HmmstreamError, locate } from '../../base/errors.js';
import { word } from '../../base/text.js';
import type { Origin, SequenceHeader, Span } from '../../sequences/batch.js';
import { codonTable, STOP } from '../../sequences/genetic-codes.js';
import { firstBase, sliceSpans, spanLength } from '../../sequences/origin.js';
import { reverseComplement, translateFrame } from '../../sequences/strands.js';
import type { LineParser } from '../line-parser.js';
import { concatenate, type SequenceRecord } from '../sequences/batcher.js';
import { detach } from '../sequences/record-parser.js';
import { type Feature, FeatureTable } from './feature-table.js';
import { type LocatedSpan, parseLocation } from './location.js';
import { type FeatureNote, FeatureNotes } from './notes.js';

const [METHIONINE, UNKNOWN] = Buffer.from('MX');
/** Every codon that starts a protein in one of NCBI's codes. Whatever else it codes for, it is M there. */
const START_CODON = /^([ACGTU][TU]G|A[TU][ACTU]|[TU][TU]A)/;

interface Dna {
  name: string;
  /** Empty in a record that only refers to its contigs. */
  bases: Uint8Array;
  /** 0 if it is not known. */
  length: number;
  isCircular: boolean;
}

function headerOf({ qualifiers }: Feature, fallback: string): SequenceHeader {
  const name = ['locus_tag', 'protein_id', 'gene'].map((key) => qualifiers.get(key)).find(Boolean) ?? fallback;
  const [accession, description] = [qualifiers.get('protein_id'), qualifiers.get('product')];
  return {
    name: detach(word(name)),
    ...(accession && { accession: detach(word(accession)) }),
    ...(description && { description: detach(description) }),
  };
}

function basesOf(spans: readonly Span[], { bases }: Dna): Uint8Array {
  return concatenate(spans.map(({ strand, from, to }) =>
    (strand === '+' ? bases.subarray(from - 1, to) : reverseComplement(bases.subarray(from - 1, to)))));
}

function originOf(spans: Span[], { name, length }: Dna): Origin {
  const [{ strand }, start] = [spans[0], firstBase(spans[0])];
  const before = strand === '+' ? start - 1 : length - start;
  return { strand, ...(before >= 0 && { frame: before % 3 + 1 }), start, cds: { dnaName: name, spans } };
}

const lacksStart = ([first]: LocatedSpan[]): boolean =>
  Boolean(first.strand === '+' ? first.isOpenBelow : first.isOpenAbove);

export class CdsParser implements LineParser<SequenceRecord[]> {
  readonly #table = new FeatureTable();
  readonly #codonTables = new Map<number, Uint8Array>();
  readonly #notes: FeatureNotes;
  readonly #geneticCode: number;
  #opening = '';
  #hasFeatures = false;

  /** `records` parses the same lines for their DNA. `geneticCode` is for the features without a /transl_table. */
  constructor(
    private readonly records: LineParser<SequenceRecord[]>,
    { strict, geneticCode = 1 }: { strict?: boolean; geneticCode?: number },
  ) {
    this.#notes = new FeatureNotes(strict);
    this.#geneticCode = geneticCode;
  }

  line(text: string, lineNumber: number): SequenceRecord[] | undefined {
    if (/^(LOCUS|ID) /.test(text)) this.#opening = text;
    this.#table.add(text, lineNumber);
    return this.records.line(text, lineNumber)?.flatMap((record) => this.#proteinsOf(record));
  }

  end(): undefined {
    this.records.end();
  }

  warnings(file?: string): string[] {
    return this.#hasFeatures ? this.#notes.summary(file) : [locate('no record has a CDS feature', { file })];
  }

  #proteinsOf({ header: { name }, residues: bases }: SequenceRecord): SequenceRecord[] {
    const length = bases.length || Number(/\s(\d+) bp\b/i.exec(this.#opening)?.[1] ?? 0);
    const dna = { name, bases, length, isCircular: /\scircular\b/i.test(this.#opening) };
    return this.#table.take().flatMap((feature, at) => {
      this.#hasFeatures = true;
      const header = headerOf(feature, `${name}_cds${at + 1}`);
      try {
        const protein = this.#proteinOf(feature, dna);
        return protein ? [{ header, ...protein }] : [];
      } catch (error) {
        if (!(error instanceof HmmstreamError)) throw error;
        throw new HmmstreamError('format', error.reason, { line: feature.line, record: header.name });
      }
    });
  }

  #proteinOf(feature: Feature, dna: Dna): Omit<SequenceRecord, 'header'> | undefined {
    const { line, qualifiers } = feature;
    const skip = (kind: FeatureNote): undefined => void this.#notes.add(kind, line);
    const given = qualifiers.get('translation')?.replace(/\s|\*\s*$/g, '').replace(/[^a-z]/gi, 'X').toUpperCase();
    if (!given && (qualifiers.has('pseudo') || qualifiers.has('pseudogene'))) return skip('pseudogene');

    const located = spansOf(feature, dna);
    const skipped = codonStart(feature) - 1;
    const spans = sliceSpans(located, skipped, Infinity);
    const codons = spans.reduce((sum, span) => sum + spanLength(span), 0) / 3;
    const isRemote = located.some((span) => span.isRemote);
    if (given) {
      // The bases hold the protein and perhaps a stop. The last codon may be incomplete.
      const fits = given.length <= Math.ceil(codons) && given.length >= Math.floor(codons) - 1;
      if (isRemote || !fits) this.#notes.add(isRemote ? 'remote' : 'unfit', line);
      return { residues: Buffer.from(given), origin: isRemote || codons === 0 ? undefined : originOf(spans, dna) };
    }
    if (isRemote || dna.bases.length === 0) return skip('untranslatable');
    const residues = this.#translate(feature, basesOf(spans, dna), skipped === 0 && !lacksStart(located));
    return residues.length > 0 ? { residues, origin: originOf(spans, dna) } : skip('untranslatable');
  }

  #translate({ line, qualifiers }: Feature, bases: Uint8Array, hasStart: boolean): Uint8Array {
    const table = qualifiers.get('transl_table') ?? String(this.#geneticCode);
    if (!/^\d+$/.test(table)) throw new HmmstreamError('format', `/transl_table must be a number, not "${table}"`);
    const codons = this.#codonTables.get(Number(table)) ?? codonTable(Number(table));
    this.#codonTables.set(Number(table), codons);

    const whole = translateFrame(bases, 0, codons);
    const protein = whole.at(-1) === STOP ? whole.subarray(0, -1) : whole;
    if (hasStart && START_CODON.test(String.fromCharCode(...bases.subarray(0, 3)))) protein[0] = METHIONINE;
    if (!protein.includes(STOP)) return protein;
    if (!qualifiers.has('transl_except')) this.#notes.add('innerStop', line);
    return protein.map((residue) => (residue === STOP ? UNKNOWN : residue));
  }
}

function spansOf({ location }: Feature, { length, isCircular }: Dna): LocatedSpan[] {
  const spans = parseLocation(location, isCircular ? length : undefined);
  if (!spans) throw new HmmstreamError('format', `the location of the CDS cannot be read: "${location.slice(0, 80)}"`);
  const outside = spans.find(({ to, isRemote }) => length > 0 && to > length && !isRemote);
  if (outside) throw new HmmstreamError('format', `the CDS reaches base ${outside.to}, and the record has ${length}`);
  return spans;
}

function codonStart({ qualifiers }: Feature): number {
  const value = qualifiers.get('codon_start') ?? '1';
  if (/^[123]$/.test(value)) return Number(value);
  throw new HmmstreamError('format', `/codon_start must be 1, 2 or 3, not "${value}"`);
}
