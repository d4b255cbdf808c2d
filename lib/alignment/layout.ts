// Lays state paths out as a multiple alignment: a column for each node, and around those columns regions for the
// residues that match no node. Region 0 is the leading flank, region k node k's insert, the last the trailing flank.
import type { DomainPath } from '../model/path.js';
import type { Alphabet } from '../sequences/alphabet.js';
import type { ResidueMarkup, Sequence } from '../sequences/batch.js';
import type { AlignmentRow, Markup } from './alignment.js';
import { posteriorCode, posteriorValue } from './posteriors.js';

/** A sequence and its one pass through a model. The path's positions count in `residues`; the rest is flank. */
export interface TracedSequence extends Sequence, ResidueMarkup {
  /** Without a path, every residue goes to the leading flank. */
  path?: DomainPath;
  weight?: number;
  /** A character for each residue; see posteriors.ts. */
  posteriors?: string;
  /** A fragment, whose row has `~` before or after its path. */
  missingStart?: boolean;
  missingEnd?: boolean;
}

export interface LayoutOptions {
  /** Show only the match columns, with `*` where a row has residues between them. */
  matchOnly?: boolean;
  /** Leave out the flanks: what precedes the first node and follows the last. */
  trim?: boolean;
  /** Leave out the column of a node that no row matches. */
  usedNodesOnly?: boolean;
  /** Show inserts in upper case too, and every gap as `-`. */
  upperCase?: boolean;
}

interface Columns {
  /** A node's column is the one before its region. */
  regionStarts: number[];
  isNode: Uint8Array;
  reference: string;
  emptyRow: Buffer;
  /** Where each line of a row is put together. */
  line: Buffer;
}

const DOT = 46, DASH = 45, STAR = 42, TILDE = 126;
/** The bit that makes a letter lower case. The symbols that are not letters have it already. */
const LOWER_CASE = 32;
const MATCH = 77, INSERT = 73;
const HIDDEN = -1;

const isLetter = (symbol: number): boolean => (symbol & LOWER_CASE) === 0;

interface PathVisitor {
  matches(firstNode: number, firstResidue: number, count: number): void;
  region(region: number, firstResidue: number, count: number): void;
}

/** Visits each run of matches, and each region that is not empty. Nodes count from 1 and residues from 0. */
function walk({ residues, path }: TracedSequence, lastRegion: number, visitor: PathVisitor): void {
  let residue = path ? path.sequenceFrom - 1 : residues.length;
  if (residue > 0) visitor.region(0, 0, residue);
  if (!path) return;
  const { states } = path;
  for (let step = 0, node = path.modelFrom - 1; step < states.length;) {
    const runStart = step, state = states.charCodeAt(step);
    while (step < states.length && states.charCodeAt(step) === state) step++;
    const count = step - runStart;
    if (state === MATCH) visitor.matches(node + 1, residue, count);
    if (state === INSERT) visitor.region(node, residue, count);
    else node += count;
    if (state === MATCH || state === INSERT) residue += count;
  }
  if (residue < residues.length) visitor.region(lastRegion, residue, residues.length - residue);
}

export class ColumnLayout {
  /** Each byte's symbol in the alphabet. */
  readonly #symbols: Uint8Array;
  readonly #nodes: number;
  readonly #options: LayoutOptions;
  readonly #widths: Uint32Array;
  readonly #hasColumn: Uint8Array;
  /** For each node, of the rows with posteriors that match it. */
  #posteriors?: { sums: Float64Array; counts: Uint32Array };
  #columns?: Columns;
  #places = new Int32Array(0);

  constructor(nodes: number, { symbols, codes }: Pick<Alphabet, 'symbols' | 'codes'>, options: LayoutOptions = {}) {
    this.#symbols = codes.map((code) => symbols.charCodeAt(code));
    this.#nodes = nodes;
    this.#options = options;
    this.#widths = new Uint32Array(nodes + 1);
    this.#hasColumn = new Uint8Array(nodes + 1).fill(options.usedNodesOnly ? 0 : 1, 1);
  }

  /**
   * Widens the regions to fit a sequence. Fit every sequence before laying out the first. `exact` holds the
   * probabilities from which its posteriors were rounded.
   */
  fit(sequence: TracedSequence, exact?: ArrayLike<number>): void {
    const { posteriors } = sequence;
    const widths = this.#widths;
    if (posteriors !== undefined) {
      this.#posteriors ??= { sums: new Float64Array(widths.length), counts: new Uint32Array(widths.length) };
    }
    walk(sequence, this.#nodes, {
      matches: (node, first, count) => {
        if (this.#options.usedNodesOnly) this.#hasColumn.fill(1, node, node + count);
        if (posteriors === undefined || !this.#posteriors) return;
        const { sums, counts } = this.#posteriors;
        for (let at = 0; at < count; at++) {
          sums[node + at] += exact ? exact[first + at] : posteriorValue(posteriors.charCodeAt(first + at));
          counts[node + at]++;
        }
      },
      region: (region, _first, count) => widths[region] = Math.max(widths[region], this.#shown(region, count)),
    });
  }

  get columnCount(): number {
    return this.#widths.reduce((sum, width, node) => sum + width + this.#hasColumn[node], 0);
  }

  /** The RF line: `x` over the nodes' columns. */
  get reference(): string {
    return this.#fixColumns().reference;
  }

  /** The PP_cons line, if any row has posteriors: their mean at each node. */
  get meanPosteriors(): string | undefined {
    if (!this.#posteriors) return undefined;
    const { sums, counts } = this.#posteriors;
    return this.overNodes((node) => (counts[node] > 0 ? posteriorCode(sums[node] / counts[node]) : DOT));
  }

  /** A line with a character, given by its code, in each node's column. */
  overNodes(character: (node: number) => number): string {
    const { regionStarts, emptyRow } = this.#fixColumns();
    const line = Buffer.alloc(emptyRow.length, DOT);
    for (let node = 1; node <= this.#nodes; node++) {
      if (this.#hasColumn[node]) line[regionStarts[node] - 1] = character(node);
    }
    return line.toString('latin1');
  }

  /** The sequence's annotation that its row will carry. */
  markupOf({ structure, accessibility, posteriors }: TracedSequence): Markup | undefined {
    if (this.#options.matchOnly || (structure ?? accessibility ?? posteriors) === undefined) return undefined;
    return {
      ...(structure === undefined ? {} : { SS: structure }),
      ...(accessibility === undefined ? {} : { SA: accessibility }),
      ...(posteriors === undefined ? {} : { PP: posteriors }),
    };
  }

  row(sequence: TracedSequence): AlignmentRow {
    const { name, accession, description, weight, residues } = sequence;
    const { emptyRow, line } = this.#fixColumns();
    const places = this.#placesOf(sequence);
    line.set(emptyRow);
    this.#markMissing(sequence, line);
    this.#putResidues(residues, places);
    const text = line.toString('latin1');
    const markup = this.markupOf(sequence);
    for (const tag in markup) markup[tag] = this.#spread(markup[tag], places);
    return { name, accession, description, weight, text, markup };
  }

  /**
   * The row with its inserts in lower case and unpadded, at a cost that does not grow with other rows' inserts.
   * Only the first `columns` nodes have a column; what matches the others is flank.
   */
  unpaddedRow(sequence: TracedSequence, columns = this.#nodes): AlignmentRow {
    const { name, accession, description, residues } = sequence;
    const symbol = (residue: number): number => this.#symbols[residues.charCodeAt(residue)];
    const row = Buffer.alloc(columns + residues.length, DASH);
    let inserted = 0;
    function insert(region: number, residue: number): void {
      if (isLetter(symbol(residue))) row[Math.min(region, columns) + inserted++] = symbol(residue) | LOWER_CASE;
    }
    walk(sequence, this.#nodes, {
      matches(firstNode, first, count) {
        for (let node = firstNode, residue = first; residue < first + count; node++, residue++) {
          if (node > columns) insert(node, residue);
          else row[node - 1 + inserted] = symbol(residue);
        }
      },
      region: (region, first, count) => {
        const end = first + (this.#options.matchOnly ? 0 : this.#shown(region, count));
        for (let residue = first; residue < end; residue++) insert(region, residue);
      },
    });
    return { name, accession, description, text: row.toString('latin1', 0, columns + inserted) };
  }

  /** How many columns a region's residues take. */
  #shown(region: number, count: number): number {
    if (this.#options.trim && (region === 0 || region === this.#nodes)) return 0;
    return this.#options.matchOnly ? 1 : count;
  }

  /** How many of a region's symbols go to its left end. An insert is split at half the number of its letters. */
  #flushLeft({ residues, missingEnd, path }: TracedSequence, region: number, first: number, count: number): number {
    if (region === this.#nodes || (missingEnd && region === path?.modelTo)) return count;
    if (region === 0) return 0;
    let letters = 0;
    for (let at = first; at < first + count; at++) letters += Number(isLetter(this.#symbols[residues.charCodeAt(at)]));
    return letters >> 1;
  }

  /** Each residue's column, or HIDDEN. It holds until the next call. */
  #placesOf(sequence: TracedSequence): Int32Array {
    const { regionStarts } = this.#fixColumns();
    const { length } = sequence.residues;
    if (length > this.#places.length) this.#places = new Int32Array(2 * length);
    const places = this.#places.subarray(0, length).fill(HIDDEN);
    walk(sequence, this.#nodes, {
      matches(node, first, count) {
        for (let at = 0; at < count; at++) places[first + at] = regionStarts[node + at] - 1;
      },
      region: (region, first, count) => {
        const shown = this.#shown(region, count);
        const flushLeft = this.#flushLeft(sequence, region, first, shown);
        const padding = this.#widths[region] - shown;
        for (let at = 0; at < shown; at++) {
          places[first + at] = regionStarts[region] + at + (at < flushLeft ? 0 : padding);
        }
      },
    });
    return places;
  }

  #putResidues(residues: string, places: Int32Array): void {
    const { line, isNode } = this.#fixColumns();
    const { matchOnly, upperCase } = this.#options;
    const symbols = this.#symbols, insertCase = upperCase ? 0 : LOWER_CASE;
    for (let at = 0; at < places.length; at++) {
      const column = places[at], symbol = symbols[residues.charCodeAt(at)];
      if (column === HIDDEN) continue;
      if (isNode[column]) line[column] = symbol;
      else line[column] = matchOnly ? STAR : symbol | insertCase;
    }
  }

  /** A line with each residue's character in that residue's column. */
  #spread(characters: string, places: Int32Array): string {
    const line = this.#fixColumns().line.fill(DOT);
    for (let at = 0; at < places.length; at++) if (places[at] !== HIDDEN) line[places[at]] = characters.charCodeAt(at);
    return line.toString('latin1');
  }

  /** Fills a fragment's row with `~` outside its path. The residues are written over it afterwards. */
  #markMissing({ path, missingStart, missingEnd }: TracedSequence, row: Buffer): void {
    if (!path?.states) return;
    const { regionStarts } = this.#fixColumns();
    const { modelFrom, modelTo, states } = path;
    const firstColumn = regionStarts[modelFrom - 1] + (states.startsWith('I') ? 0 : this.#widths[modelFrom - 1]);
    if (missingStart) row.fill(TILDE, 0, firstColumn);
    if (missingEnd) row.fill(TILDE, regionStarts[modelTo]);
  }

  #fixColumns(): Columns {
    if (this.#columns) return this.#columns;
    const regionStarts = [0];
    const emptyRow = Buffer.alloc(this.columnCount, DOT);
    for (let node = 1; node <= this.#nodes; node++) {
      regionStarts[node] = regionStarts[node - 1] + this.#widths[node - 1] + this.#hasColumn[node];
      if (this.#hasColumn[node]) emptyRow[regionStarts[node] - 1] = DASH;
    }
    const reference = emptyRow.toString('latin1').replaceAll('-', 'x');
    const isNode = Uint8Array.from(emptyRow, (gap) => Number(gap === DASH));
    if (this.#options.upperCase) emptyRow.fill(DASH);
    return this.#columns = { regionStarts, isNode, emptyRow, reference, line: Buffer.alloc(emptyRow.length) };
  }
}
