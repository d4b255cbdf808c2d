// Aligns a sequence as one domain when it may hold several strong ones.
//
// Single precision loses every path that an earlier one leads by over a hundred bits, so a strong domain hides those
// after it. The sequence is therefore cut between its strong domains, and each piece is aligned by itself. No path
// that counts runs through two pieces, so the posteriors of the whole are the pieces' own, weighted by their odds.
import type { AlignedPath as TracedPath } from '../kernels/optimal-accuracy.js';
import type { Span } from '../kernels/workspace.js';
import { lengthModel } from './length-model.js';
import type { LoadedModel } from './loaded-model.js';

export type AlignedPath = Omit<TracedPath, 'posteriors' | 'accuracy'>;

/** In nats: a little less than can hide another. */
const STRONG = 60;

/** The residues after the first `start`, up to `end`. Positions in its path count from the whole sequence's start. */
interface Piece {
  start: number;
  end: number;
  score: number;
  path: AlignedPath;
}

function alignPiece(loaded: LoadedModel, span: Span, start: number, end: number, least: number): Piece | undefined {
  if (start === end) return undefined;
  const target = lengthModel(span.length);
  return loaded.space.scoped(() => {
    const matrix = loaded.matrix({ start: span.start + start, length: end - start }, target, 'unihit');
    const score = matrix.score + (span.length - end + start) * Math.log(target.unihit.loop);
    if (!(score > least)) return undefined;
    const { modelFrom, modelTo, states, ...path } = loaded.align(matrix);
    const [sequenceFrom, sequenceTo] = [start + path.sequenceFrom, start + path.sequenceTo];
    const probabilities = path.probabilities.slice();
    return { start, end, score, path: { sequenceFrom, sequenceTo, modelFrom, modelTo, states, probabilities } };
  });
}

/** −1 for a residue that N emits on this path, 1 for one that C does, and 0 within the domain. */
const sideOf = ({ sequenceFrom, sequenceTo }: AlignedPath, position: number): number =>
  Number(position > sequenceTo) - Number(position < sequenceFrom);

function bestOf(pieces: Piece[], length: number): AlignedPath {
  const best = pieces.reduce((leader, piece) => (piece.score > leader.score ? piece : leader));
  const total = pieces.reduce((sum, { score }) => sum + Math.exp(score - best.score), 0);
  const probabilities = new Float32Array(length);
  let earlier = 0;
  for (const { start, end, score, path } of pieces) {
    const share = Math.exp(score - best.score) / total;
    for (let at = start; at < end; at++) {
      const side = sideOf(best.path, at + 1);
      const own = side === sideOf(path, at + 1) ? share * path.probabilities[at - start] : 0;
      probabilities[at] = own + (side > 0 ? earlier : side < 0 ? 1 - earlier - share : 0);
    }
    earlier += share;
  }
  return { ...best.path, probabilities };
}

export function alignAmongRivals(loaded: LoadedModel, span: Span): AlignedPath | undefined {
  loaded.loadFloats();
  const paths: AlignedPath[] = [];
  for (let piece = alignPiece(loaded, span, 0, span.length, -Infinity); piece;) {
    const { path, score }: Piece = piece;
    paths.push(path);
    piece = score > STRONG ? alignPiece(loaded, span, path.sequenceTo, span.length, STRONG) : undefined;
  }
  if (paths.length < 2) return paths[0];
  const cuts = paths.map(({ sequenceFrom }, at) => (at === 0 ? 0 : (paths[at - 1].sequenceTo + sequenceFrom) >>> 1));
  const pieces = cuts.flatMap((cut, at) => alignPiece(loaded, span, cut, cuts[at + 1] ?? span.length, -Infinity) ?? []);
  return bestOf(pieces, span.length);
}
