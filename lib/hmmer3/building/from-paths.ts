// Counts an alignment that is still a list of local paths through a model, as jackhmmer's are. The counts are those of
// its rows laid out, with the model's nodes as the match columns; but laid out, most of such an alignment is padding.
import type { TracedSequence } from '../../alignment/layout.js';
import type { DomainPath } from '../../model/path.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { scaledTo } from '../../statistics/sums.js';
import { positionWeights } from '../../training/position-weights.js';
import { type Cells, GAP } from '../../training/rows.js';
import { standardCell } from './coded-rows.js';
import { isFragment } from './columns.js';
import { countPath, emptyNodes, type Nodes } from './counts.js';
import type { BuildSettings } from './options.js';

/** Each path covers all its residues, and starts and ends with a match state. */
export interface LocalPaths {
  /** It may be called several times. */
  sequences(): Iterable<TracedSequence>;
  rowCount: number;
  columnCount: number;
}

const MATCH = 'M'.charCodeAt(0), INSERT = 'I'.charCodeAt(0);

/** The other settings compare rows with each other, inserts and all. */
export function canCountPaths({ weighting, effectiveCount }: BuildSettings): boolean {
  return weighting !== 'gsc' && weighting !== 'blosum' && effectiveCount !== 'clusters';
}

/** Overwrites `cells`, which has a place for each node. */
function matchCells({ residues, path }: TracedSequence, cells: Uint8Array, alphabet: Hmmer3Alphabet): Cells {
  const { states, modelFrom } = path as DomainPath;
  let length = 0;
  cells.fill(GAP);
  for (let step = 0, node = modelFrom - 1, residue = 0; step < states.length; step++) {
    const state = states.charCodeAt(step);
    if (state === MATCH) {
      cells[node] = standardCell(alphabet.codes[residues.charCodeAt(residue++)], alphabet);
      if (cells[node++] !== GAP) length++;
    } else if (state === INSERT) {
      residue++;
    } else {
      node++;
    }
  }
  return { cells, length };
}

function weighPaths(paths: LocalPaths, length: number, settings: BuildSettings): number[] {
  if (settings.weighting !== 'position') return Array.from({ length: paths.rowCount }, () => 1);
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  const cells = Buffer.alloc(length);
  return scaledTo(paths.rowCount, positionWeights({
    * [Symbol.iterator]() {
      for (const sequence of paths.sequences()) yield matchCells(sequence, cells, alphabet);
    },
  }));
}

/** A row that is no fragment deletes the nodes that it does not reach. */
function asWhole({ name, residues, path }: TracedSequence, length: number): TracedSequence {
  const { modelFrom, modelTo, states } = path as DomainPath;
  const whole = ['D'.repeat(modelFrom - 1), states, 'D'.repeat(length - modelTo)].join('');
  return { name, residues, path: { ...path as DomainPath, modelFrom: 1, modelTo: length, states: whole } };
}

/** A fragment lacks all that is outside its residues, such as the `*` that ends a query. */
function asFragment({ name, residues, path }: TracedSequence, length: number): TracedSequence {
  const local = path as DomainPath;
  const leading = residues.search(/[a-z]/i);
  if (leading < 0) return { name, residues: '' };
  let trailing = 0;
  while (!/[a-z]/i.test(residues[residues.length - 1 - trailing])) trailing++;
  const inner = (text: string): string => text.slice(leading, text.length - trailing);
  const [modelFrom, modelTo] = [local.modelFrom + leading, local.modelTo - trailing];
  return {
    name,
    residues: inner(residues),
    path: { ...local, modelFrom, modelTo, states: inner(local.states) },
    missingStart: modelFrom > 1,
    missingEnd: modelTo < length,
  };
}

/** `length` is the number of nodes. */
export function countPaths(paths: LocalPaths, length: number, settings: BuildSettings): Nodes {
  const weights = weighPaths(paths, length, settings);
  const counts = emptyNodes(settings.alphabet, length);
  let row = 0;
  for (const sequence of paths.sequences()) {
    const residues = sequence.residues.replace(/[^A-Za-z]/g, '').length;
    const asRow = isFragment(residues, paths.columnCount, settings.fragmentFraction) ? asFragment : asWhole;
    countPath(counts, asRow(sequence, length), weights[row++]);
  }
  return counts;
}
