// Splits a window into envelopes, and scores and aligns each as a hit of its own (Wheeler and Eddy 2013).
import type { ScoredDomain } from '../../results/records.js';
import { findEnvelopes, findRegions, type Range } from '../kernels/envelopes.js';
import type { AlignedPath } from '../kernels/optimal-accuracy.js';
import { PosteriorMatrix } from '../kernels/posterior-matrix.js';
import type { Span } from '../kernels/workspace.js';
import type { LoadedModel } from '../scoring/loaded-model.js';
import { toBits } from '../scoring/pvalues.js';
import { AdjustedOdds } from './own-background.js';
import { windowModel } from './prepared-model.js';
import { lengthOf } from './windows.js';

const { fround, log, max, min } = Math;

/** An envelope that reaches further beyond its alignment is trimmed to this. */
const LONGEST_FLANK = 20;
const SHORTEST_ALIGNMENT = 8;
/** In place of the address at which sampling leaves its composition scores. */
const NO_COMPOSITION = 0;
/** Making a large matrix again from checkpoints, in the processor's cache, is faster than holding it. */
const BLOCK_BYTES = 2 ** 20;

/** Its residues are still to be filled in. */
export type Envelope = Omit<ScoredDomain, 'residues'> & Record<'envelopeFrom' | 'envelopeTo', number>;

export function pieceOf({ start }: Span, range: Range): Span {
  return { start: start + range.from - 1, length: lengthOf(range) };
}

/** A range that counts from the start of `outer`, counted as that is. */
export function within(outer: Range, { from, to }: Range): Range {
  return { from: outer.from - 1 + from, to: outer.from - 1 + to };
}

/** An envelope's score in bits, as if it lay in a target of the window length with only its alignment in the model. */
function restatedScore(nats: number, envelope: number, aligned: number, windowLength: number): number {
  const target = max(windowLength, envelope);
  let score = fround(nats - 2 * log(2 / (envelope + 2)));
  score = fround(score + 2 * log(2 / (windowLength + 2)));
  score = fround(score - (envelope - aligned) * log(fround(envelope / (envelope + 2))));
  score = fround(score + (target - aligned) * log(fround(windowLength / (windowLength + 2))));
  return toBits(score, windowModel(target).nullScore);
}

interface Alignment {
  envelope: Range;
  aligned: Range;
  path: AlignedPath;
  /** Forward's, in nats. */
  score: number;
  background?: Float32Array;
}

/** It allocates in the workspace, so it is made outside the scopes in which it is used. */
export class EnvelopeScorer {
  readonly #adjusted?: AdjustedOdds;

  /** Unless it `corrects`, every envelope has the usual background. */
  constructor(
    readonly loaded: LoadedModel, private readonly windowLength: number, private readonly seed: number,
    corrects: boolean,
  ) {
    loaded.loadFloats();
    if (corrects) this.#adjusted = new AdjustedOdds(loaded);
  }

  /** `window` is a range of `strand`, from whose start the results count. `whole` is its multihit matrix. */
  envelopesOf(strand: Span, window: Range, whole: PosteriorMatrix): Envelope[] {
    const { loaded, seed } = this;
    const { space } = loaded;
    const split = (region: Range): Range[] => space.scoped(() => {
      const piece = pieceOf(strand, region);
      const segments = loaded.sample(piece, windowModel(lengthOf(window)), seed, NO_COMPOSITION);
      return findEnvelopes(space, segments, piece.length, loaded.model.length).map((range) => within(region, range));
    });
    return findRegions(space, whole).regions
      .flatMap((region) => (region.mayHoldSeveral ? split(within(window, region)) : [within(window, region)]))
      .flatMap((envelope) => this.#alignTrimmed(strand, envelope, lengthOf(window)) ?? [])
      .filter(({ aligned }) => lengthOf(aligned) >= SHORTEST_ALIGNMENT)
      .map((alignment) => this.#scored(strand, alignment));
  }

  /** As in HMMER, an envelope is trimmed only once. */
  #alignTrimmed(strand: Span, envelope: Range, windowResidues: number): Alignment | undefined {
    const first = this.#align(strand, envelope, windowResidues);
    if (!first) return undefined;
    const from = max(envelope.from, first.aligned.from - LONGEST_FLANK);
    const to = min(envelope.to, first.aligned.to + LONGEST_FLANK);
    return from > envelope.from || to < envelope.to ? this.#align(strand, { from, to }, windowResidues) : first;
  }

  #align(strand: Span, envelope: Range, windowResidues: number): Alignment | undefined {
    const { loaded } = this;
    const piece = pieceOf(strand, envelope);
    const background = this.#adjusted?.adjustTo(piece, windowResidues);
    return loaded.space.scoped(() => {
      const matrix = this.#unihit(piece, this.#adjusted?.table ?? loaded.tables.forward.address);
      if (!Number.isFinite(matrix.score)) return undefined;
      const path = loaded.align(matrix);
      const aligned = within(envelope, { from: path.sequenceFrom, to: path.sequenceTo });
      return { envelope, aligned, path, score: matrix.score, background };
    });
  }

  /** Of the scores against the two backgrounds the lower counts, and what that loses is the hit's bias. */
  #scored(strand: Span, { envelope, aligned, path, score, background }: Alignment): Envelope {
    const { space, tables } = this.loaded;
    const piece = pieceOf(strand, envelope);
    const usual = background ? space.scoped(() => this.#unihit(piece, tables.forward.address).score) : score;
    const nats = min(score, usual);
    const { modelFrom, modelTo, states, posteriors, accuracy } = path;
    return {
      sequenceFrom: aligned.from, sequenceTo: aligned.to, modelFrom, modelTo, states,
      score: restatedScore(nats, piece.length, lengthOf(aligned), this.windowLength),
      null2: fround(usual - nats) / Math.LN2,
      envelopeFrom: envelope.from, envelopeTo: envelope.to, posteriors, accuracy,
      ...(background && { background: [...background] }),
    };
  }

  /**
   * Unlike a protein's, the envelope is a target of its own length. The cells are kept even for a score alone, since
   * only then does Forward keep clear of the subnormal numbers into which all but one strong path decay.
   */
  #unihit(piece: Span, table: number): PosteriorMatrix {
    const { space, tables: { vectors } } = this.loaded;
    const target = windowModel(piece.length);
    const options = { table, vectors, target, flanks: target.unihit, keepsCells: true, blockBytes: BLOCK_BYTES };
    return new PosteriorMatrix(space, piece, options);
  }
}
