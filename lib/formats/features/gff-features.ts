// Gathers the CDS of a GFF3 file (github.com/The-Sequence-Ontology/Specifications) from their lines, one for each
// exon, and restates each as a feature of the INSDC table.
import { unescape } from 'node:querystring';
import { detach } from '../sequences/record-parser.js';
import type { Feature } from './feature-table.js';

type Attributes = Map<string, string>;

/** One line of a CDS. */
interface Segment {
  line: number;
  from: number;
  to: number;
  strand: string;
  phase: string;
  attributes: Attributes;
}

export interface GffCds extends Feature {
  /** What the file calls it, if anything. */
  label?: string;
}

/** Columns are divided by tabs, unless an editor has made spaces of them. */
const TABBED = /^([^\t]+)\t([^\t]*)\t([^\t]+)\t([^\t]+)\t([^\t]+)\t[^\t]*\t([^\t]*)\t([^\t]*)(?:\t(.*))?$/s;
const SPACED = /^\s*(\S+)\s+(\S+)\s+(\S+)\s+(\d+)\s+(\d+)\s+\S+\s+([-+.?])\s+([012.])(?:\s+(.*))?$/s;
const PRODIGAL_CODE = /^# Model Data:.*\btransl_table=(\d+)/;

const INHERITED = ['locus_tag', 'gene', 'product', 'pseudo', 'pseudogene'];
const QUALIFIERS = [...INHERITED, 'protein_id', 'translation', 'transl_table', 'transl_except'];
const KEPT = new Set([
  ...QUALIFIERS, 'ID', 'Name', 'Parent', 'Derives_from', 'Is_circular', 'transcript_id', 'exception', 'partial',
  'start_range', 'end_range',
]);
/** Lines that differ in one of these are of different proteins, whatever their parent. */
const DISTINCTIVE = ['protein_id', 'locus_tag', 'product', 'Derives_from'];

const isCdsType = (type: string): boolean => /^(CDS|SO:0000316)$/i.test(type);
const columnsOf = (text: string): string[] | undefined =>
  (TABBED.exec(text) ?? SPACED.exec(text))?.slice(1).map((column = '') => column.trim());

export const isCdsLine = (text: string): boolean => !text.startsWith('#') && isCdsType(columnsOf(text)?.[2] ?? '');

/** Takes GTF's `tag "value"` as well, whose exons would otherwise pass for whole proteins. */
function parseAttributes(column: string): Attributes {
  const attributes: Attributes = new Map();
  for (const pair of column.replace(/^"(.*)"$/, '$1').split(';')) {
    const [, tag, value] = /^\s*(\w+)\s*[=\s]?\s*(.*)$/s.exec(pair) ?? [];
    if (!KEPT.has(tag) || attributes.has(tag) || /^false$/i.test(value)) continue;
    attributes.set(tag, detach(unescape(value.trimEnd().replace(/^"+(.*?)"+$/, '$1'))));
  }
  return attributes;
}

function grouped<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return [...groups.values()];
}

function append<Key, T>(lists: Map<Key, T[]>, key: Key, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

const ascending = (segments: readonly Segment[]): Segment[] => segments.toSorted((a, b) => a.from - b.from);

/** The lines of a CDS should share an ID. Many writers give each its own, or none, and only the parent joins them. */
function proteinsOfParent(segments: Segment[]): Segment[][] {
  const byId = grouped(segments, ({ attributes }) => attributes.get('ID'));
  const areExons = byId.length === segments.length && ascending(segments).every(({ from, strand }, at, sorted) =>
    at === 0 || (from > sorted[at - 1].to && strand === sorted[at - 1].strand));
  return areExons ? grouped(segments, ({ attributes }) => DISTINCTIVE.map((tag) => attributes.get(tag)).join()) : byId;
}

/** `circumference` is 0 for a linear sequence. */
function inReadingOrder(segments: Segment[], circumference: number): Segment[] {
  const [{ strand, attributes }] = segments;
  const isTransSpliced = /trans.splicing/.test(attributes.get('exception') ?? '');
  if (isTransSpliced || segments.some((segment) => segment.strand !== strand)) return segments;
  const sorted = ascending(segments);
  // A gene that is cut at a circle's origin starts after the widest gap.
  const isCut = sorted[0].from === 1 && sorted[sorted.length - 1].to === circumference;
  const gaps = sorted.map(({ from }, at) => (isCut && at > 0 ? from - sorted[at - 1].to : 0));
  const start = gaps.indexOf(gaps.reduce((widest, gap) => Math.max(widest, gap)));
  const onward = [...sorted.slice(start), ...sorted.slice(0, start)];
  return strand === '-' ? onward.reverse() : onward;
}

/** Open ends are NCBI's start_range and end_range, or Prodigal's two digits. Positions run on past a circle's end. */
function locationOf({ from, to, strand, attributes }: Segment, circumference: number): string {
  const partial = attributes.get('partial');
  const below = attributes.has('start_range') || partial === '10' || partial === '11' ? '<' : '';
  const above = attributes.has('end_range') || partial === '01' || partial === '11' ? '>' : '';
  const wrapped = (base: number): number =>
    (base > circumference && to - from < circumference ? base - circumference : base);
  const range = `${below}${wrapped(from)}..${above}${wrapped(to)}`;
  if (from > to || (strand !== '+' && strand !== '-')) return `${from} to ${to} on strand ${strand}`;
  return strand === '+' ? range : `complement(${range})`;
}

export class GffFeatures {
  /** By the sequence that they lie on. */
  readonly #segments = new Map<string, Segment[]>();
  /** Genes and transcripts, by ID. */
  readonly #parents = new Map<string, Attributes>();
  readonly #circles = new Set<string>();
  #geneticCode?: string;

  /** The sequences whose CDS have not been taken. */
  get seqids(): string[] {
    return [...this.#segments.keys()];
  }

  has(seqid: string): boolean {
    return this.#segments.has(seqid);
  }

  isCircular(seqid: string): boolean {
    return this.#circles.has(seqid);
  }

  /** Takes a line that comes before the sequences, and tells whether it is a feature, a comment or blank. */
  add(text: string, line: number): boolean {
    if (/^[\s"]*(#|$)/.test(text)) {
      this.#geneticCode = PRODIGAL_CODE.exec(text)?.[1] ?? this.#geneticCode;
      return true;
    }
    const columns = columnsOf(text);
    if (!columns) return false;
    const [name, source, type, from, to, strand, phase, rest] = columns;
    const isParent = /gene|RNA|transcript/.test(type);
    if (!isCdsType(type) && !isParent && !rest.includes('Is_circular')) return true;
    const [seqid, attributes] = [detach(unescape(name)), parseAttributes(rest)];
    const id = attributes.get('ID');
    if (attributes.has('Is_circular')) this.#circles.add(seqid);
    if (isParent && id) this.#parents.set(id, type === 'pseudogene' ? attributes.set('pseudo', '') : attributes);
    if (!isCdsType(type)) return true;

    if (this.#geneticCode && !attributes.has('transl_table')) attributes.set('transl_table', this.#geneticCode);
    // Prodigal numbers the contig in an ID, and names it in its protein FASTA.
    if (/^py?rodigal/i.test(source) && id && /^\d+_\d+$/.test(id)) attributes.set('ID', seqid + id.replace(/^\d+/, ''));
    append(this.#segments, seqid, { line, from: Number(from), to: Number(to), strand, phase, attributes });
    return true;
  }

  /** The CDS on one sequence, in the file's order. They are given once. */
  take(seqid: string, length: number): GffCds[] {
    const families = new Map<string | undefined, Segment[]>();
    for (const segment of this.#segments.get(seqid) ?? []) {
      const parents = segment.attributes.get('Parent') || segment.attributes.get('transcript_id');
      for (const parent of parents ? parents.split(',') : [undefined]) append(families, parent, segment);
    }
    this.#segments.delete(seqid);
    const circumference = this.isCircular(seqid) ? length : 0;
    return [...families].flatMap(([parent, segments]) =>
      (parent ? proteinsOfParent(segments) : grouped(segments, (segment) => segment.attributes.get('ID') || segment))
        .map((lines) => this.#featureOf(lines, parent, circumference))).sort((a, b) => a.line - b.line);
  }

  #featureOf(segments: Segment[], parent: string | undefined, circumference: number): GffCds {
    const ordered = inReadingOrder(segments, circumference);
    const [{ phase, attributes }] = ordered;
    const transcript = this.#parents.get(parent ?? '');
    const ancestors = [transcript, this.#parents.get(transcript?.get('Parent') ?? '')];
    const qualifiers = new Map([['codon_start', /^\.?$/.test(phase) ? '1' : String(Number(phase) + 1)]]);
    for (const tag of QUALIFIERS) {
      const holders = [...ordered.map((segment) => segment.attributes), ...(INHERITED.includes(tag) ? ancestors : [])];
      const value = holders.find((holder) => holder?.has(tag))?.get(tag);
      if (value !== undefined) qualifiers.set(tag, value);
    }
    const ranges = ordered.map((segment) => locationOf(segment, circumference)).join();
    const id = attributes.get('ID');
    const hasOwnId = ordered.every((segment) => segment.attributes.get('ID') === id);
    // As gffread has it, the protein of a transcript bears the transcript's name.
    const isOfTranscript = !hasOwnId || !id || ancestors[1] !== undefined;
    return {
      line: segments[0].line,
      location: ordered.length > 1 ? `join(${ranges})` : ranges,
      qualifiers,
      label: (isOfTranscript && parent) || id || attributes.get('Name') || qualifiers.get('gene'),
    };
  }
}
