// The filters of a long target (Wheeler and Eddy 2013), on one strand of one block. Each keeps windows, not sequences:
//
//   seeds → wide windows → MSV → bias → Viterbi seeds → narrow windows → Forward → envelopes
import type { BiasLengths, FilterCounts } from '../../results/records.js';
import type { Range } from '../kernels/envelopes.js';
import type { ResiduePairs } from '../kernels/seed-diagonals.js';
import { loadViterbiSeeder, type ViterbiSeeder } from '../kernels/viterbi-seeds.js';
import type { Span, Workspace } from '../kernels/workspace.js';
import { biasLogOdds, withLengthScore } from '../scoring/bias.js';
import { VITERBI_HALF, VITERBI_SCALE, VITERBI_ZERO } from '../scoring/integer-scores.js';
import { LoadedModel } from '../scoring/loaded-model.js';
import { forwardPValue, toBits } from '../scoring/pvalues.js';
import { type Envelope, EnvelopeScorer, pieceOf, within } from './envelopes.js';
import { gumbelPValue, type LongTargetModel, passingScore, windowModel } from './prepared-model.js';
import { Rests, type Stretch } from './rests.js';
import { findSeeds, isCrossed, stripeOrder } from './seeds.js';
import { cutLongWindows, lengthOf, WindowList } from './windows.js';

const { fround, max, min } = Math;

/** The share of the shorter of two windows that they must exceed in common to be joined. */
const OVERLAP = { wide: 0, narrow: 0.5 };

export interface StrandSettings {
  biasLengths: BiasLengths;
  corrects: boolean;
  samplingSeed: number;
}

/** A hit is shorter than its window, so a filter charges it only so many residues' share of the window's bias. */
const biasShare = (residues: number, { length }: Span): number => fround(min(length, residues) / length);

/** One model on the batch that a workspace holds. Its tables stay there for as long as this is used. */
export class StrandSearch {
  readonly #loaded: LoadedModel;
  readonly #diagonals?: Int32Array;
  #seeder?: ViterbiSeeder;
  #scorer?: EnvelopeScorer;

  constructor(
    readonly space: Workspace, private readonly pairs: ResiduePairs, readonly model: LongTargetModel,
    private readonly settings: StrandSettings,
  ) {
    this.#loaded = new LoadedModel(space, model.filtering);
    const { gains, nodes, bias, begin, threshold } = model.seeding;
    if (threshold > begin) this.#diagonals = pairs.diagonals(gains, nodes, bias, threshold - begin);
  }

  /** A quick test of the batch's residues from `start` up to `end`, which most short sequences fail. */
  mayHaveSeeds(start: number, end: number): boolean {
    return !this.#diagonals || isCrossed(this.#diagonals, this.model.filtering.length, start, end);
  }

  /** Of the strand that starts at this residue of the batch. Places count from there or, if `isReversed`, to its end. */
  rests(start: number, length: number, isReversed: boolean): Rests {
    if (!this.#diagonals) return new Rests([], Infinity);
    const { reach: { back, ahead }, filtering } = this.model;
    const shadows = Array.from(this.#diagonals, (diagonal): Stretch => {
      const [from, to] = [diagonal - start - back, diagonal - start + ahead];
      return isReversed ? [length - to, length - from] : [from, to];
    });
    return new Rests(isReversed ? shadows.reverse() : shadows, max(back, ahead + filtering.length));
  }

  /** Adds the residues that pass each filter to `passed`. */
  search(strand: Span, passed: FilterCounts): Envelope[] {
    const envelopes: Envelope[] = [];
    const { filters, statistics } = this.model;
    for (const wide of this.#wideWindows(strand)) {
      const span = pieceOf(strand, wide);
      const target = windowModel(span.length);
      const msv = this.#loaded.msvScore(span, target);
      if (fround(gumbelPValue(fround(msv - target.nullScore) / Math.LN2, statistics.msv)) > filters.msv) continue;
      passed.msv += span.length;

      const bias = this.#bias(span);
      const nullScore = fround(target.nullScore + fround(bias * biasShare(this.settings.biasLengths.msv, span)));
      if (filters.bias && gumbelPValue(toBits(msv, nullScore), statistics.msv) > filters.msv) continue;
      passed.bias += span.length;

      let previous = { to: 0, hasPassed: false };
      for (const { from, to } of this.#narrowWindows(span, bias)) {
        const repeated = max(0, previous.to - from + 1);
        passed.viterbi += to - from + 1 - repeated;
        const found = this.#decode(strand, within(wide, { from, to }));
        if (found) passed.forward += to - from + 1 - (previous.hasPassed ? repeated : 0);
        envelopes.push(...found ?? []);
        previous = { to, hasPassed: Boolean(found) };
      }
    }
    return envelopes;
  }

  #wideWindows({ start, length }: Span): Range[] {
    const { space, pairs, model } = this;
    if (!this.#diagonals) return [{ from: 1, to: length }];
    const ground = { residues: space.digitalResidues(pairs.span), symbols: pairs.symbols, diagonals: this.#diagonals };
    const seeds = findSeeds(model.seeding, ground, start - pairs.span.start, start - pairs.span.start + length);
    if (seeds.length === 0) return [];
    const list = new WindowList(model.shares, model.windowLength, length, OVERLAP.wide);
    for (const seed of seeds) list.add(seed);
    return list.windows;
  }

  /** By how many nats the bias filter's null model beats the usual one. */
  #bias(span: Span): number {
    const { filters, filtering } = this.model;
    if (!filters.bias) return 0;
    const target = windowModel(span.length);
    const logOdds = biasLogOdds(filtering.bias, this.space.digitalResidues(span), target);
    return fround(withLengthScore(logOdds, target) - target.nullScore);
  }

  #narrowWindows(wide: Span, bias: number): Range[] {
    const { space, model: { filters, filtering, statistics, shares, windowLength } } = this;
    const { nullScore, viterbiLeave } = windowModel(min(wide.length, windowLength));
    const biasedNull = fround(nullScore + bias * biasShare(this.settings.biasLengths.viterbi, wide));
    const passing = (biasedNull + passingScore(filters.viterbi, statistics.viterbi)) * VITERBI_SCALE;
    // As in HMMER, it wraps round to 16 bits, so that nearly every row of a very biased window is a seed.
    const threshold = Math.ceil(passing + VITERBI_ZERO + VITERBI_HALF - viterbiLeave) << 16 >> 16;
    const list = new WindowList(shares, windowLength, wide.length, OVERLAP.narrow);
    const order = stripeOrder(filtering.length, 8);
    this.#seeder ??= loadViterbiSeeder(space, filtering.viterbi(space.vectorBytes));
    this.#seeder(wide, viterbiLeave, threshold, (row, nodes) => {
      for (const node of nodes.length > 1 ? nodes.sort(order) : nodes) {
        if (node < filtering.length) list.add({ from: row, to: row, firstNode: node + 1, lastNode: node + 1 });
      }
    });
    return cutLongWindows(list.windows, windowLength);
  }

  /** Gives nothing if the window fails the Forward filter. */
  #decode(strand: Span, window: Range): Envelope[] | undefined {
    const { space, settings, model: { decoding, filters, statistics, windowLength } } = this;
    const { samplingSeed, corrects, biasLengths } = settings;
    const scorer = this.#scorer ??= new EnvelopeScorer(
      new LoadedModel(space, decoding), windowLength, samplingSeed, corrects);
    const span = pieceOf(strand, window);
    const target = windowModel(lengthOf(window));
    const nullScore = fround(target.nullScore + this.#bias(span) * biasShare(biasLengths.forward, span));
    return space.scoped(() => {
      const whole = scorer.loaded.matrix(span, target, 'multihit');
      if (forwardPValue(toBits(whole.score, nullScore), statistics.forward) > filters.forward) return undefined;
      return Number.isFinite(whole.score) ? scorer.envelopesOf(strand, window, whole) : [];
    });
  }
}
