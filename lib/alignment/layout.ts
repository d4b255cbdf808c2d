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
  reference: string;
  emptyRow: Buffer;
}

const DOT = 46, DASH = 45, STAR = 42, TILDE = 126;
/** The bit that makes a letter lower case. The symbols that are not letters have it already. */
const LOWER_CASE = 32;
const MATCH = 77, INSERT = 73;

const isLetter = (symbol: number): boolean => (symbol & LOWER_CASE) === 0;

interface PathVisitor {
  match?(node: number, residue: number): void;
  region(region: number, firstResidue: number, count: number): void;
}

/** Visits each match, and each region that is not empty. Nodes count from 1 and residues from 0. */
function walk({ residues, path }: TracedSequence, lastRegion: number, visitor: PathVisitor): void {
  let residue = path ? path.sequenceFrom - 1 : residues.length;
  if (residue > 0) visitor.region(0, 0, residue);
  if (!path) return;
  const { states } = path;
  for (let step = 0, node = path.modelFrom - 1; step < states.length;) {
    const runStart = step;
    while (states.charCodeAt(step) === INSERT) step++;
    if (step > runStart) {
      visitor.region(node, residue, step - runStart);
      residue += step - runStart;
    } else {
      node++;
      if (states.charCodeAt(step++) !== MATCH) continue;
      visitor.match?.(node, residue);
      residue++;
    }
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
      match: (node, residue) => {
        this.#hasColumn[node] = 1;
        if (posteriors === undefined || !this.#posteriors) return;
        this.#posteriors.sums[node] += exact?.[residue] ?? posteriorValue(posteriors.charCodeAt(residue));
        this.#posteriors.counts[node]++;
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
    const { matchOnly, upperCase } = this.#options;
    const row = Buffer.from(this.#fixColumns().emptyRow);
    this.#markMissing(sequence, row);
    const text = this.#spread(sequence, row, (residue, matched) => {
      if (matchOnly && !matched) return STAR;
      return this.#symbols[residues.charCodeAt(residue)] | (matched || upperCase ? 0 : LOWER_CASE);
    });
    const markup = this.markupOf(sequence);
    for (const [tag, line] of Object.entries(markup ?? {})) {
      (markup as Markup)[tag] = this.#spread(sequence, Buffer.alloc(text.length, DOT), (at) => line.charCodeAt(at));
    }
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
      match: (node, residue) => (node > columns ? insert(node, residue) : row[node - 1 + inserted] = symbol(residue)),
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

  /** Writes a character for each residue in that residue's column. */
  #spread(sequence: TracedSequence, row: Buffer, character: (residue: number, matched: boolean) => number): string {
    const { regionStarts } = this.#fixColumns();
    walk(sequence, this.#nodes, {
      match: (node, residue) => row[regionStarts[node] - 1] = character(residue, true),
      region: (region, first, count) => {
        const shown = this.#shown(region, count);
        const flushLeft = this.#flushLeft(sequence, region, first, shown);
        const padding = this.#widths[region] - shown;
        for (let index = 0; index < shown; index++) {
          row[regionStarts[region] + index + (index < flushLeft ? 0 : padding)] = character(first + index, false);
        }
      },
    });
    return row.toString('latin1');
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
    if (this.#options.upperCase) emptyRow.fill(DASH);
    return this.#columns = { regionStarts, emptyRow, reference };
  }
}
