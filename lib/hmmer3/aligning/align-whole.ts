// Aligns a whole sequence as one local domain, as hmmalign does.
//
// Scaled single precision loses a path that falls 126 bits behind the best of its row, though it may win later: past a
// long insertion or deletion in a strong match, or in a later copy. Such a sequence is done in logarithms, as HMMER 3
// does it when its posteriors overflow.
import type { AlignedPath, Posteriors } from '../kernels/optimal-accuracy.js';
import { symbolIn } from '../kernels/striping.js';
import type { Span } from '../kernels/workspace.js';
import { lengthModel } from '../scoring/length-model.js';
import type { LoadedModel } from '../scoring/loaded-model.js';
import { LogMatrix } from './log-matrix.js';

/** In nats: how far behind a path is lost, less a margin for its poorer residues; and where HMMER 3 overflows. */
const REACH = 126 * Math.LN2 - 10;
const OVERFLOW = 128 * Math.LN2;
/** About as far as the table of logarithms can move a posterior. */
const TABLE_ERROR = 0.02;

function areAlike(a: AlignedPath, b: AlignedPath): boolean {
  return a.sequenceFrom === b.sequenceFrom && a.modelFrom === b.modelFrom && a.states === b.states
    && a.probabilities.every((chance, at) => Math.abs(chance - b.probabilities[at]) < TABLE_ERROR);
}

/** `multihit` is the Forward score with any number of domains. */
function alignInLogarithms(loaded: LoadedModel, span: Span, scaled: Posteriors, multihit: number): AlignedPath {
  const { space, model } = loaded;
  const options = { profile: model.borrowProfile(), flanks: lengthModel(span.length).unihit };
  const matrix = new LogMatrix(space, span, { ...options, insertsBlanks: true });
  if (multihit - matrix.score < OVERFLOW - Math.log(span.length)) {
    // HMMER 3 has not overflowed yet. If nothing was lost after all, the scaled posteriors are the nearer to its own.
    const [exact, finer] = [matrix, scaled].map((posteriors) => space.scoped(() => {
      const path = loaded.align(posteriors);
      return { ...path, probabilities: path.probabilities.slice() };
    }));
    return areAlike(exact, finer) ? finer : exact;
  }
  // In logarithms, HMMER 3 lets no insert hold a stop.
  const isBlank = (code: number): boolean => model.alphabet.members[symbolIn(code, model.alphabet)].length === 0;
  const hasStop = space.digitalResidues(span).subarray(1, -1).some(isBlank);
  return loaded.align(hasStop ? new LogMatrix(space, span, { ...options, insertsBlanks: false }) : matrix);
}

/**
 * It gives nothing if no residue can match. The model's floats must be loaded, and it allocates in the workspace.
 *
 * A lost path matters only if it would have made up all that it fell behind. Then both the leader and the rest of
 * the lost path are strong matches, and Forward with any number of domains, which takes the two, gains that much on
 * Forward with one, less the cost of starting a domain. That test is cheap, and weak matches do not need even it.
 */
export function alignWhole(loaded: LoadedModel, span: Span): AlignedPath | undefined {
  if (span.length === 0) return undefined;
  const target = lengthModel(span.length);
  const scaled = loaded.matrix(span, target, 'unihit');
  if (scaled.score === -Infinity) return undefined;
  const strong = REACH - Math.log(span.length * loaded.model.length ** 2);
  if (scaled.score < strong) return loaded.align(scaled);
  const multihit = loaded.space.scoped(() => loaded.matrix(span, target, 'multihit').score);
  return multihit - scaled.score < strong ? loaded.align(scaled) : alignInLogarithms(loaded, span, scaled, multihit);
}
