// Aligns a whole sequence as one local domain, as hmmalign does.
//
// Scaled single precision loses a path that falls 126 bits behind the best of its row, though it may win later: past a
// long insertion or deletion in a strong match, or in a later copy. Such a sequence is done in logarithms, as HMMER 3
// does it when its posteriors overflow.
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import type { AlignedPath, Posteriors } from '../kernels/optimal-accuracy.js';
import { symbolIn } from '../kernels/striping.js';
import { type Span, withBatch } from '../kernels/workspace.js';
import { lengthModel } from '../scoring/length-model.js';
import { LoadedModel } from '../scoring/loaded-model.js';
import { prepare } from '../scoring/thread.js';
import { LogMatrix } from './log-matrix.js';

/** In nats: how far behind a path is lost, less a margin for its poorer residues; and where HMMER 3 overflows. */
const REACH = 126 * Math.LN2 - 10;
const OVERFLOW = 128 * Math.LN2;

/**
 * A lost path matters only if it would have made up all that it fell behind. Then both the leader and the rest of
 * the lost path are strong matches, and Forward with any number of domains, which takes the two, gains that much on
 * Forward with one, less the cost of starting a domain. That test is cheap, and weak matches do not need even it.
 */
function posteriorsOf(loaded: LoadedModel, span: Span): Posteriors | undefined {
  const { space, model } = loaded;
  const target = lengthModel(span.length);
  const scaled = loaded.matrix(span, target, 'unihit');
  if (scaled.score === -Infinity) return undefined;
  const strong = REACH - Math.log(span.length * model.length ** 2);
  if (scaled.score < strong) return scaled;
  const multihit = space.scoped(() => loaded.matrix(span, target, 'multihit').score);
  if (multihit - scaled.score < strong) return scaled;

  const options = { profile: model.profile, flanks: target.unihit };
  const exact = new LogMatrix(space, span, { ...options, insertsBlanks: true });
  // Once HMMER 3 has turned to logarithms, which is a little later than we do, it lets no insert hold a stop.
  const isBlank = (code: number): boolean => model.alphabet.members[symbolIn(code, model.alphabet)].length === 0;
  const overflows = multihit - exact.score > OVERFLOW - Math.log(span.length);
  if (!overflows || !space.digitalResidues(span).subarray(1, -1).some(isBlank)) return exact;
  return new LogMatrix(space, span, { ...options, insertsBlanks: false });
}

/** It gives nothing if no residue can match. The probabilities hold until the thread's workspace is next used. */
export function alignWhole(parameters: Hmmer3Parameters, residues: Uint8Array): AlignedPath | undefined {
  return withBatch({ residues, offsets: Uint32Array.of(0, residues.length) }, (space) => {
    const loaded = new LoadedModel(space, prepare(parameters));
    loaded.loadFloats();
    const posteriors = posteriorsOf(loaded, space.spanAt(0));
    return posteriors && loaded.align(posteriors);
  });
}
