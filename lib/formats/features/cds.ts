// The protein of a CDS feature, and its place on the DNA, whichever format the feature came in.
import { locate } from '../../base/errors.js';
import { word } from '../../base/text.js';
import type { SequenceHeader, Span } from '../../sequences/batch.js';
import { codonTable, isClosingStop, isGeneticCode, STOP, unknownCode } from '../../sequences/genetic-codes.js';
import { cdsOrigin, sliceSpans, totalLength } from '../../sequences/origin.js';
import { reverseComplement, translateFrame } from '../../sequences/strands.js';
import type { LineParser } from '../line-parser.js';
import { concatenate, type SequenceRecord } from '../sequences/batcher.js';
import { detach } from '../sequences/record-parser.js';
import { codonExceptions } from './exceptions.js';
import type { Feature } from './feature-table.js';
import { type LocatedSpan, parseLocation } from './location.js';
import { type FeatureNote, FeatureNotes } from './notes.js';

const [A, METHIONINE, UNKNOWN, Z] = Buffer.from('AMXZ');
/** Every codon that starts a protein in one of NCBI's codes. Whatever else it codes for, it is M there. */
const START_CODON = /^([ACGTU][TU]G|A[TU][ACTU]|[TU][TU]A)/;

export interface CdsSettings {
  /** NCBI's number for the code of a CDS that has neither /translation nor /transl_table; 1 by default. */
  geneticCode?: number;
  /** Gives each protein its `proteinId` and `locusTag`, where the file has them. */
  identifiers?: boolean;
  strict?: boolean;
}

export interface CdsParser extends LineParser<SequenceRecord[]> {
  /** What was skipped or is in doubt, as a sentence for each kind. */
  warnings(file?: string): string[];
}

export interface Dna {
  name: string;
  /** Empty in a record that only refers to its contigs. */
  bases: Uint8Array;
  /** 0 if it is not known. */
  length: number;
  isCircular: boolean;
}

type Protein = Omit<SequenceRecord, 'header'>;

function basesOf(spans: readonly Span[], { bases }: Dna): Uint8Array {
  return concatenate(spans.map(({ strand, from, to }) =>
    (strand === '+' ? bases.subarray(from - 1, to) : reverseComplement(bases.subarray(from - 1, to)))));
}

const lacksStart = ({ strand, isOpenBelow, isOpenAbove }: LocatedSpan): boolean =>
  Boolean(strand === '+' ? isOpenBelow : isOpenAbove);
const lacksEnd = ({ strand, isOpenBelow, isOpenAbove }: LocatedSpan): boolean =>
  Boolean(strand === '+' ? isOpenAbove : isOpenBelow);

/** The feature's spans, or what is wrong with them. */
function spansOf({ location, qualifiers }: Feature, { length, isCircular }: Dna): LocatedSpan[] | string {
  const spans = parseLocation(location, isCircular ? length : undefined);
  if (!spans) return `the location of the CDS cannot be read: "${location.slice(0, 80)}"`;
  const outside = spans.find(({ to, isRemote }) => length > 0 && to > length && !isRemote);
  if (outside) return `the CDS reaches base ${outside.to}, and the record has ${length}`;
  const codonStart = qualifiers.get('codon_start') ?? '';
  return /^[123]?$/.test(codonStart) ? spans : `/codon_start must be 1, 2 or 3, not "${codonStart}"`;
}

function givenProtein({ qualifiers }: Feature): Uint8Array | undefined {
  const text = qualifiers.get('translation') ?? '';
  const letters = /[^A-Z]/.test(text) ? text.replace(/\s|\*\s*$/g, '').replace(/[^a-z]/gi, 'X').toUpperCase() : text;
  return letters ? Buffer.from(letters, 'latin1') : undefined;
}

export class CdsTranslator {
  readonly notes: FeatureNotes;
  readonly #codonTables = new Map<number, Uint8Array>();
  #hasFeatures = false;

  constructor(private readonly settings: CdsSettings) {
    this.notes = new FeatureNotes(settings.strict);
  }

  /** One protein, or none if the feature is skipped. `fallback` names one without a /locus_tag or a /protein_id. */
  proteinOf(feature: Feature, dna: Dna, fallback: string): SequenceRecord[] {
    this.#hasFeatures = true;
    const [locusTag, proteinId] = ['locus_tag', 'protein_id'].map((key) => feature.qualifiers.get(key))
      .map((value) => value && detach(word(value)));
    const description = feature.qualifiers.get('product');
    const header = {
      name: locusTag || proteinId || detach(word(fallback)),
      ...(proteinId && { accession: proteinId }),
      ...(description && { description: detach(description) }),
      ...this.#identifiers(proteinId, locusTag),
    };
    const protein = this.#read(feature, dna, header.name);
    return protein ? [{ header, ...protein }] : [];
  }

  /** A record that is a protein already, as in GenPept, where a CDS feature only tells which gene codes for it. */
  wholeProtein({ header, residues }: SequenceRecord, line: number, cds?: Feature): SequenceRecord {
    this.#hasFeatures = true;
    this.notes.add('protein', { line });
    const locusTag = detach(word(cds?.qualifiers.get('locus_tag') ?? ''));
    const letters = residues.map((residue) => (residue >= A && residue <= Z ? residue : UNKNOWN));
    return { header: { ...header, ...this.#identifiers(header.accession, locusTag) }, residues: letters };
  }

  warnings(file?: string): string[] {
    const notes = this.notes.summary(file);
    return this.#hasFeatures ? notes : [...notes, locate('no record has a CDS feature', { file })];
  }

  #identifiers(proteinId?: string, locusTag?: string): Partial<SequenceHeader> {
    return this.settings.identifiers ? { ...(proteinId && { proteinId }), ...(locusTag && { locusTag }) } : {};
  }

  #read(feature: Feature, dna: Dna, name: string): Protein | undefined {
    const { line, qualifiers } = feature;
    const note = (kind: FeatureNote): undefined => void this.notes.add(kind, { line });
    const given = givenProtein(feature);
    const fault = (reason: string): Protein | undefined => {
      this.notes.add(given ? 'unplaced' : 'faulty', { line, record: name }, reason);
      return given && { residues: given };
    };
    if (!given && (qualifiers.has('pseudo') || qualifiers.has('pseudogene'))) return note('pseudogene');

    const located = spansOf(feature, dna);
    if (typeof located === 'string') return fault(located);
    const skipped = Number(qualifiers.get('codon_start') || 1) - 1;
    const spans = sliceSpans(located, skipped, Infinity);
    const codons = totalLength(spans) / 3;
    const isRemote = located.some((span) => span.isRemote);
    const origin = isRemote || codons === 0 ? undefined : cdsOrigin(dna.name, spans, dna.length);
    if (given) {
      // The bases hold the protein and perhaps a stop. The last codon may be incomplete.
      const fits = given.length <= Math.ceil(codons) && given.length >= Math.floor(codons) - 1;
      if (isRemote || !fits) note(isRemote ? 'remote' : 'unfit');
      return { residues: given, origin };
    }
    if (isRemote || dna.bases.length === 0) return note('untranslatable');

    const table = qualifiers.get('transl_table');
    if (table && !/^\d+$/.test(table)) return fault(`/transl_table must be a number, not "${table}"`);
    if (table && !isGeneticCode(Number(table))) return fault(unknownCode(Number(table)));
    const code = table ? Number(table) : this.settings.geneticCode ?? 1;
    const hasStart = skipped === 0 && !lacksStart(located[0]);
    const whole = this.#translate(basesOf(spans, dna), code, hasStart, !lacksEnd(located[located.length - 1]));
    for (const exception of codonExceptions(qualifiers.get('transl_except') ?? '', spans)) {
      // A stop that the poly(A) tail completes lies past the last whole codon.
      if (!exception) note('exception');
      else if (exception[0] < whole.length) whole[exception[0]] = exception[1];
    }
    const protein = whole.at(-1) === STOP ? whole.subarray(0, -1) : whole;
    if (protein.length === 0) return note('untranslatable');
    if (!protein.includes(STOP)) return { residues: protein, origin };
    note('innerStop');
    return { residues: protein.map((residue) => (residue === STOP ? UNKNOWN : residue)), origin };
  }

  #translate(bases: Uint8Array, code: number, hasStart: boolean, hasEnd: boolean): Uint8Array {
    const codons = this.#codonTables.get(code) ?? codonTable(code);
    this.#codonTables.set(code, codons);
    const protein = translateFrame(bases, 0, codons);
    const [first, last] = [bases.subarray(0, 3), bases.subarray(-3)].map((codon) => String.fromCharCode(...codon));
    if (hasStart && START_CODON.test(first)) protein[0] = METHIONINE;
    if (hasEnd && bases.length % 3 === 0 && isClosingStop(code, last)) protein[protein.length - 1] = STOP;
    return protein;
  }
}
