// Counts an alignment that is still a list of local paths through a model, as jackhmmer's are. The counts are those of
// its rows laid out, with the model's nodes as the match columns; but laid out, most of such an alignment is padding.
import type { TracedSequence } from '../../alignment/layout.js';
import type { DomainPath } from '../../model/path.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { scaledTo } from '../../statistics/sums.js';
import { positionWeights } from '../../training/position-weights.js';
import type { Cells } from '../../training/rows.js';
import { encodeRow, residueFlags, residueSpan, standardCells } from './coded-rows.js';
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

function matchCells({ residues, path }: TracedSequence, length: number, alphabet: Hmmer3Alphabet): Cells {
  const { states, modelFrom } = path as DomainPath;
  const row = Buffer.allocUnsafe(length).fill(alphabet.size);
  for (let step = 0, node = modelFrom - 1, residue = 0; step < states.length; step++) {
    const state = states.charCodeAt(step);
    if (state === MATCH) row[node++] = alphabet.codes[residues.charCodeAt(residue++)];
    else if (state === INSERT) residue++;
    else node++;
  }
  return standardCells(row, alphabet);
}

function weighPaths(paths: LocalPaths, length: number, settings: BuildSettings): number[] {
  if (settings.weighting !== 'position') return Array.from({ length: paths.rowCount }, () => 1);
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  return scaledTo(paths.rowCount, positionWeights({
    * [Symbol.iterator]() {
      for (const sequence of paths.sequences()) yield matchCells(sequence, length, alphabet);
    },
  }));
}

/** `length` is the number of nodes. */
export function countPaths(paths: LocalPaths, length: number, settings: BuildSettings): Nodes {
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  const isResidue = residueFlags(alphabet);

  /** A fragment lacks all that is outside its residues. Any other row deletes the nodes that it does not reach. */
  function asRow({ name, residues, path }: TracedSequence): TracedSequence {
    const local = path as DomainPath;
    const codes = encodeRow(residues, alphabet);
    let count = 0;
    for (const code of codes) count += isResidue[code];
    if (!isFragment(count, paths.columnCount, settings.fragmentFraction)) {
      const states = 'D'.repeat(local.modelFrom - 1) + local.states + 'D'.repeat(length - local.modelTo);
      return { name, residues, path: { ...local, modelFrom: 1, modelTo: length, states } };
    }
    const [start, end] = residueSpan(codes, isResidue);
    const trailing = codes.length - end;
    const [modelFrom, modelTo] = [local.modelFrom + start, local.modelTo - trailing];
    return {
      name,
      residues: residues.slice(start, end),
      path: { ...local, modelFrom, modelTo, states: local.states.slice(start, local.states.length - trailing) },
      missingStart: modelFrom > 1,
      missingEnd: modelTo < length || count === 0,
    };
  }

  const weights = weighPaths(paths, length, settings);
  const counts = emptyNodes(alphabet.name, length);
  let row = 0;
  for (const sequence of paths.sequences()) countPath(counts, asRow(sequence), weights[row++]);
  return counts;
}
