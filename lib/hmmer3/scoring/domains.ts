// Splits a target that has passed the filters into domains, and scores and aligns each.
import { posteriorCode } from '../../alignment/posteriors.js';
import { sum32 } from '../../model/arithmetic.js';
import type { DomainCounts, RawScore, ScoredDomain } from '../../results/records.js';
import { logRatios } from '../kernels/conversions.js';
import type { Lattice } from '../kernels/lattice.js';
import { expectedOdds } from '../kernels/mean-odds.js';
import type { AlignedPath } from '../kernels/optimal-accuracy.js';
import type { Span } from '../kernels/workspace.js';
import { findEnvelopes } from './clusters.js';
import type { LengthModel } from './length-model.js';
import type { LoadedModel } from './loaded-model.js';
import { findRegions, type Range } from './regions.js';

const { fround } = Math;

/** With its scores still to be set. */
export interface Domains {
  domains: ScoredDomain[];
  counts: DomainCounts;
  /** Of the whole target, then of each domain. */
  raw: RawScore[];
}

const [DOT, DELETE] = Buffer.from('.D');

function posteriorCodes({ states, sequenceFrom, probabilities }: AlignedPath): string {
  const codes = Buffer.allocUnsafe(states.length);
  for (let step = 0, at = sequenceFrom - 1; step < states.length; step++) {
    codes[step] = states.charCodeAt(step) === DELETE ? DOT : posteriorCode(probabilities[at++]);
  }
  return codes.toString('latin1');
}

const pieceOf = ({ start }: Span, { from, to }: Range): Span => ({ start: start + from - 1, length: to - from + 1 });

class Splitter {
  readonly domains: ScoredDomain[] = [];
  readonly raw: RawScore[] = [];
  /** The composition scores of all the target's residues, summed. */
  composition = 0;

  constructor(
    private readonly loaded: LoadedModel, private readonly span: Span, private readonly residues: Uint8Array,
    private readonly target: LengthModel,
  ) {}

  /** A region that is one envelope gets its composition from the posteriors. */
  takeWhole(region: Range): void {
    const { space, tables } = this.loaded;
    this.#take(region, (lattice) => {
      const scores = expectedOdds(space, lattice, tables.meanOdds).map(Math.log);
      const slots = space.slotsOf(pieceOf(this.span, region));
      const ofResidues = new Float32Array(slots.length);
      for (let at = 0; at < slots.length; at++) ofResidues[at] = scores[slots[at]];
      return this.#account(ofResidues);
    });
  }

  /** Any other gets its envelopes and its composition from sampled paths. Returns the envelopes. */
  takeSplit(region: Range, seed: number): Range[] {
    const { loaded } = this;
    const { segments, meanRatios } = loaded.space.scoped(() =>
      loaded.sample(pieceOf(this.span, region), this.target, seed));
    const scores = this.#account(logRatios(meanRatios));
    const envelopes = findEnvelopes(segments);
    for (const { from, to } of envelopes) {
      this.#take({ from: region.from - 1 + from, to: region.from - 1 + to }, () => scores.subarray(from - 1, to));
    }
    return envelopes;
  }

  #account(scores: Float32Array): Float32Array {
    let sum = 0;
    for (let at = 0; at < scores.length; at++) sum += scores[at];
    this.composition += sum;
    return scores;
  }

  #take(envelope: Range, compositionScores: (lattice: Lattice) => Float32Array): void {
    const { loaded } = this;
    loaded.space.scoped(() => {
      const lattice = loaded.lattice(pieceOf(this.span, envelope), this.target, 'unihit');
      if (!Number.isFinite(lattice.score)) return;
      this.raw.push([lattice.score, sum32(compositionScores(lattice))]);
      this.domains.push(this.#describe(envelope, loaded.align(lattice)));
    });
  }

  #describe({ from, to }: Range, path: AlignedPath): ScoredDomain {
    const { modelFrom, modelTo, states, accuracy } = path;
    const [sequenceFrom, sequenceTo] = [from - 1 + path.sequenceFrom, from - 1 + path.sequenceTo];
    const { codes, symbols } = this.loaded.model.alphabet;
    const shown = Buffer.from(this.residues.subarray(sequenceFrom - 1, sequenceTo));
    for (let at = 0; at < shown.length; at++) shown[at] = symbols.charCodeAt(codes[shown[at]]);
    return {
      sequenceFrom, sequenceTo, modelFrom, modelTo, states, residues: shown.toString('latin1'), score: 0, null2: 0,
      envelopeFrom: from, envelopeTo: to, posteriors: posteriorCodes(path), accuracy,
    };
  }
}

/** `whole` is the target's multihit lattice. */
export function findDomains(
  loaded: LoadedModel, span: Span, residues: Uint8Array, target: LengthModel, whole: Lattice, seed: number,
): Domains {
  const { regions, expected } = findRegions(whole);
  const splitter = new Splitter(loaded, span, residues, target);
  const counts = { expected: fround(expected), regions: regions.length, clustered: 0, overlaps: 0, envelopes: 0 };
  for (const region of regions) {
    if (region.mayHoldSeveral) {
      const envelopes = splitter.takeSplit(region, seed);
      counts.clustered++;
      counts.envelopes += envelopes.length;
      counts.overlaps += envelopes.filter(({ from }, at) => at > 0 && from <= envelopes[at - 1].to).length;
    } else {
      splitter.takeWhole(region);
      counts.envelopes++;
    }
  }
  const { domains, raw, composition } = splitter;
  return { domains, counts: { ...counts, domains: domains.length }, raw: [[whole.score, fround(composition)], ...raw] };
}
