// The filters of a long target (Wheeler and Eddy 2013), on one strand of one block. Each keeps windows, not sequences:
//
//   seeds → wide windows → MSV → bias → Viterbi seeds → narrow windows → Forward → envelopes
import type { BiasLengths, FilterCounts } from '../../results/records.js';
import type { Range } from '../kernels/envelopes.js';
import type { ResiduePairs } from '../kernels/seed-diagonals.js';
import { loadViterbiSeeder, type ViterbiSeeder } from '../kernels/viterbi-seeds.js';
import type { Span, Workspace } from '../kernels/workspace.js';
import { HIGHEST_WORD, VITERBI_HALF, VITERBI_SCALE, VITERBI_ZERO } from '../scoring/integer-scores.js';
import { FLANKS_COST, type LengthModel } from '../scoring/length-model.js';
import { LoadedModel } from '../scoring/loaded-model.js';
import { forwardPValue, toBits } from '../scoring/pvalues.js';
import { type Envelope, EnvelopeScorer, pieceOf, within } from './envelopes.js';
import { gumbelPValue, type LongTargetModel, passingScore, windowModel } from './prepared-model.js';
import { Rests, type Stretch } from './rests.js';
import { SeedFinder, stripeOrder } from './seeds.js';
import { WindowBias } from './window-bias.js';
import { cutLongWindows, lengthOf, WindowList } from './windows.js';

const { fround, max, min } = Math;

/** The share of the shorter of two windows that they must exceed in common to be joined. */
const OVERLAP = { wide: 0, narrow: 0.5 };

export interface StrandSettings {
  biasLengths: BiasLengths;
  corrects: boolean;
  samplingSeed: number;
}

/** One that has passed the MSV and bias filters. */
interface WideWindow {
  range: Range;
  span: Span;
  bias: WindowBias;
  /** That of the Viterbi filter, which takes no more residues than a hit has. */
  target: LengthModel;
}

/** A hit is shorter than its window, so a filter charges it only so many residues' share of the window's bias. */
const biasShare = (residues: number, { length }: Span): number => fround(min(length, residues) / length);

/** One model on the batch that a workspace holds. Its tables stay there for as long as this is used. */
export class StrandSearch {
  readonly #loaded: LoadedModel;
  /** Absent if every row would be a seed. */
  readonly #finder?: SeedFinder;
  #seeder?: ViterbiSeeder;
  #scorer?: EnvelopeScorer;
  readonly #viterbiPassing: number;

  constructor(
    readonly space: Workspace, private readonly pairs: ResiduePairs, readonly model: LongTargetModel,
    private readonly settings: StrandSettings,
  ) {
    this.#loaded = new LoadedModel(space, model.filtering);
    this.#viterbiPassing = passingScore(model.filters.viterbi, model.statistics.viterbi);
    if (model.seeding.threshold > model.seeding.begin) this.#finder = new SeedFinder(pairs, model.seeding);
  }

  /** A quick test, which most short sequences fail. */
  mayHaveSeeds({ start, length }: Span): boolean {
    const from = start - this.pairs.span.start;
    return this.#finder?.isCrossed(from, from + length) ?? true;
  }

  /** Places count from the start of the strand or, if it `isReversed`, from its end. */
  rests(strand: Span, isReversed: boolean): Rests {
    const [start, { length }] = [strand.start - this.pairs.span.start, strand];
    if (!this.#finder) return new Rests([], Infinity);
    const { reach: { back, ahead }, filtering } = this.model;
    const shadows = Array.from(this.#finder.diagonals, (diagonal): Stretch => {
      const [from, to] = [diagonal - start - back, diagonal - start + ahead];
      return isReversed ? [length - to, length - from] : [from, to];
    });
    return new Rests(isReversed ? shadows.reverse() : shadows, max(back, ahead + filtering.length));
  }

  /** Adds the residues that pass each filter to `passed`. */
  search(strand: Span, passed: FilterCounts): Envelope[] {
    const envelopes: Envelope[] = [];
    const windows = this.#wideWindows(strand).map((range) => this.#filter(strand, range, passed))
      .filter((wide) => wide !== undefined);
    for (const wide of this.#mayHaveViterbiSeeds(windows)) {
      let previous = { to: 0, hasPassed: false };
      for (const { from, to } of this.#narrowWindows(wide)) {
        const repeated = max(0, previous.to - from + 1);
        passed.viterbi += to - from + 1 - repeated;
        const found = this.#decode(strand, within(wide.range, { from, to }));
        if (found) passed.forward += to - from + 1 - (previous.hasPassed ? repeated : 0);
        envelopes.push(...found ?? []);
        previous = { to, hasPassed: Boolean(found) };
      }
    }
    return envelopes;
  }

  #wideWindows({ start, length }: Span): Range[] {
    const { pairs, model } = this;
    if (!this.#finder) return [{ from: 1, to: length }];
    const seeds = this.#finder.find(start - pairs.span.start, start - pairs.span.start + length);
    if (seeds.length === 0) return [];
    const list = new WindowList(model.shares, model.windowLength, length, OVERLAP.wide);
    for (const seed of seeds) list.add(seed);
    return list.windows;
  }

  #filter(strand: Span, range: Range, passed: FilterCounts): WideWindow | undefined {
    const { filters, statistics, windowLength } = this.model;
    const span = pieceOf(strand, range);
    const target = windowModel(span.length);
    const msv = this.#loaded.msvScore(span, target);
    if (fround(gumbelPValue(fround(msv - target.nullScore) / Math.LN2, statistics.msv)) > filters.msv) return undefined;
    passed.msv += span.length;

    const bias = new WindowBias(this.#loaded, span, filters.bias);
    const share = biasShare(this.settings.biasLengths.msv, span);
    const isBiased = (nats: number): boolean =>
      gumbelPValue(toBits(msv, fround(target.nullScore + fround(nats * share))), statistics.msv) > filters.msv;
    if (filters.bias && bias.settle(isBiased)) return undefined;
    passed.bias += span.length;
    return { range, span, bias, target: windowModel(min(span.length, windowLength)) };
  }

  /** The score in nats at which a row is a seed, given the window's bias. */
  #seedScore({ span, target }: WideWindow, bias: number): number {
    return fround(target.nullScore + bias * biasShare(this.settings.biasLengths.viterbi, span)) + this.#viterbiPassing;
  }

  /** The same in the filter's units. */
  #seedThreshold(wide: WideWindow, bias: number): number {
    const units = this.#seedScore(wide, bias) * VITERBI_SCALE;
    return Math.ceil(units + VITERBI_ZERO + VITERBI_HALF - wide.target.viterbiLeave);
  }

  /** Up to the first seed the recurrence is the usual Viterbi filter's, whose quick bound most windows fail. */
  #mayHaveViterbiSeeds(windows: WideWindow[]): WideWindow[] {
    const mayReach = this.#loaded.whichMayReach(windows.map((wide) => {
      const { span, target, bias } = wide;
      const isInRange = this.#seedThreshold(wide, bias.high) <= HIGHEST_WORD;
      return { span, target, nats: isInRange ? this.#seedScore(wide, bias.low) - FLANKS_COST : -Infinity };
    }));
    return windows.filter((_, at) => mayReach[at]);
  }

  #narrowWindows(wide: WideWindow): Range[] {
    const { space, model: { filtering, shares, windowLength } } = this;
    // As in HMMER, it wraps round to 16 bits, so that nearly every row of a very biased window is a seed.
    const threshold = wide.bias.settle((nats) => this.#seedThreshold(wide, nats)) << 16 >> 16;
    const list = new WindowList(shares, windowLength, wide.span.length, OVERLAP.narrow);
    const order = stripeOrder(filtering.length, 8);
    this.#seeder ??= loadViterbiSeeder(space, filtering.viterbi(space.vectorBytes));
    this.#seeder(wide.span, wide.target.viterbiLeave, threshold, (row, nodes) => {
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
    const [bias, share] = [new WindowBias(this.#loaded, span, filters.bias), biasShare(biasLengths.forward, span)];
    return space.scoped(() => {
      const whole = scorer.loaded.matrix(span, target, 'multihit');
      const bits = (nats: number): number => toBits(whole.score, fround(target.nullScore + nats * share));
      if (bias.settle((nats) => forwardPValue(bits(nats), statistics.forward) > filters.forward)) return undefined;
      return Number.isFinite(whole.score) ? scorer.envelopesOf(strand, window, whole) : [];
    });
  }
}
