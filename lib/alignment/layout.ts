// Lays state paths out as a multiple alignment: a column for each node, and around those columns regions for the
// residues that match no node. Region 0 is the leading flank, region k node k's insert, the last the trailing flank.
import type { DomainPath } from '../model/path.js';
import { type Alphabet, ALPHABETS, type AlphabetName } from '../sequences/alphabet.js';
import type { ResidueMarkup, Sequence } from '../sequences/batch.js';
import type { AlignmentRow, Markup } from './alignment.js';

/** A sequence and its one pass through a model. The path's positions count in `residues`; the rest is flank. */
export interface TracedSequence extends Sequence, ResidueMarkup {
  /** Without a path, every residue goes to the leading flank. */
  path?: DomainPath;
}

const DOT = 46, DASH = 45, STAR = 42, LOWER_CASE = 32;
const MATCH = 77, INSERT = 73;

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
  readonly #alphabet: Alphabet;
  readonly #nodes: number;
  readonly #matchOnly: boolean;
  readonly #widths: Uint32Array;
  #columns?: { regionStarts: number[]; reference: string; emptyRow: Buffer };

  /** With `matchOnly`, a region shrinks to one column, with `*` in the rows that have residues there. */
  constructor(model: { alphabet: AlphabetName; length: number }, matchOnly = false) {
    this.#alphabet = ALPHABETS[model.alphabet];
    this.#nodes = model.length;
    this.#matchOnly = matchOnly;
    this.#widths = new Uint32Array(model.length + 1);
  }

  /** Widens the regions to fit a sequence. Fit every sequence before laying out the first. */
  fit(sequence: TracedSequence): void {
    const widths = this.#widths;
    walk(sequence, this.#nodes, {
      region: (region, _first, count) => widths[region] = this.#matchOnly ? 1 : Math.max(widths[region], count),
    });
  }

  get columnCount(): number {
    return this.#widths.reduce((sum, width) => sum + width, this.#nodes);
  }

  /** The RF line: `x` over the nodes' columns. */
  get reference(): string {
    return this.#fixColumns().reference;
  }

  /** The sequence's annotation that its row will carry. */
  markupOf({ structure, accessibility }: TracedSequence): Markup | undefined {
    if (this.#matchOnly || (structure ?? accessibility) === undefined) return undefined;
    return {
      ...(structure === undefined ? {} : { SS: structure }),
      ...(accessibility === undefined ? {} : { SA: accessibility }),
    };
  }

  row(sequence: TracedSequence): AlignmentRow {
    const { name, accession, description, residues } = sequence;
    const { emptyRow } = this.#fixColumns();
    const { symbols, codes } = this.#alphabet;
    const text = this.#spread(sequence, Buffer.from(emptyRow), (residue, matched) => {
      if (this.#matchOnly && !matched) return STAR;
      return symbols.charCodeAt(codes[residues.charCodeAt(residue)]) + (matched ? 0 : LOWER_CASE);
    });
    const markup = this.markupOf(sequence);
    for (const [tag, line] of Object.entries(markup ?? {})) {
      (markup as Markup)[tag] = this.#spread(sequence, Buffer.alloc(text.length, DOT), (at) => line.charCodeAt(at));
    }
    return { name, accession, description, text, markup };
  }

  /** Writes a character for each residue in that residue's column. */
  #spread(sequence: TracedSequence, row: Buffer, character: (residue: number, matched: boolean) => number): string {
    const { regionStarts } = this.#fixColumns();
    walk(sequence, this.#nodes, {
      match: (node, residue) => row[regionStarts[node] - 1] = character(residue, true),
      region: (region, first, count) => {
        const shown = this.#matchOnly ? 1 : count;
        const flushLeft = region === 0 ? 0 : region === this.#nodes ? shown : shown >> 1;
        const padding = this.#widths[region] - shown;
        for (let index = 0; index < shown; index++) {
          row[regionStarts[region] + index + (index < flushLeft ? 0 : padding)] = character(first + index, false);
        }
      },
    });
    return row.toString('latin1');
  }

  #fixColumns(): { regionStarts: number[]; reference: string; emptyRow: Buffer } {
    if (this.#columns) return this.#columns;
    const regionStarts = [0];
    const emptyRow = Buffer.alloc(this.columnCount, DOT);
    for (let node = 1; node <= this.#nodes; node++) {
      regionStarts[node] = regionStarts[node - 1] + this.#widths[node - 1] + 1;
      emptyRow[regionStarts[node] - 1] = DASH;
    }
    return this.#columns = { regionStarts, emptyRow, reference: emptyRow.toString('latin1').replaceAll('-', 'x') };
  }
}
