// Compares models with sequences: proves most comparisons to be misses, and aligns the rest exactly.
import { toBits } from '../../model/arithmetic.js';
import type { Model } from '../../model/model.js';
import type { DomainPath } from '../../model/path.js';
import type { Comparer, Findings, ModelGroup } from '../../results/engine.js';
import type { Comparison } from '../../results/records.js';
import { type Residues, residuesAt, sequenceCount } from '../../sequences/batch.js';
import { binOf, countScore } from '../../statistics/histogram.js';
import { FilterKernels } from '../kernels/filters.js';
import { ForwardKernel } from '../kernels/forward.js';
import { ViterbiKernel } from '../kernels/viterbi.js';
import { greatest } from '../kernels/wings.js';
import { createGate, type Gate } from '../results/thresholds.js';
import type { Hmmer2Settings } from '../settings.js';
import { restoreWings, scoreDomain } from './domains.js';
import { ExactTableCache, PreparedModel } from './prepared-model.js';
import { maskRepeats } from './xnu.js';

interface PreparedGroup {
  settings: Hmmer2Settings;
  firstModelIndex: number;
  members: { prepared: PreparedModel; gate: Gate }[];
  residuesSeen: number;
}

/** A batch this large is one long sequence, which is all but sure to need the full kernel. */
const LARGEST_SWEPT_BATCH = 2 ** 22;
/** For one query, making the bound's table takes longer than the bound saves. */
const FEWEST_BOUNDED_RESIDUES = 2500;

function prepareGroup(group: ModelGroup<Hmmer2Settings, Model>): PreparedGroup {
  const cache = new ExactTableCache();
  const { search, modelCount } = group.settings;
  const members = group.models.map((model, index) => ({
    prepared: new PreparedModel(model, search.forward, cache),
    gate: createGate({ ...search, modelCount }, model, group.firstModelIndex + index),
  }));
  return { ...group, members, residuesSeen: 0 };
}

function masked(batch: Residues): Residues {
  const copy = { residues: batch.residues.slice(), offsets: batch.offsets };
  for (let at = 0; at < sequenceCount(batch); at++) maskRepeats(residuesAt(batch, at), residuesAt(copy, at));
  return copy;
}

/** One for each thread: it owns the kernels and their memory. */
class Kernels {
  readonly #viterbi = new ViterbiKernel();
  readonly #filters = new FilterKernels();
  #forward?: ForwardKernel;

  /** Viterbi scores in thousandths of a bit, for a histogram: each is in the right whole bit, and the best is exact. */
  binnedScores(model: Model, batch: Residues): Float64Array {
    const prepared = new PreparedModel(model);
    const exact = (position: number): number => this.#viterbi.score(prepared.viterbi, residuesAt(batch, position));
    const quick = this.#quickScores(prepared, batch);
    const scores = new Float64Array(sequenceCount(batch)).map((_, position) => quick[position] ?? exact(position));
    const nearlyBest = greatest(scores) - (prepared.domain?.slack ?? 0);
    return scores.map((score, at) => (score >= nearlyBest && score === quick[at] ? exact(at) : score));
  }

  paths(model: Model, batch: Residues): DomainPath[][] {
    const { viterbi, profile } = new PreparedModel(model);
    return Array.from({ length: sequenceCount(batch) }, (_, at) =>
      this.#viterbi.align(viterbi, residuesAt(batch, at)).domains.map((path) => restoreWings(profile, path)));
  }

  /** Finds every comparison whose uncorrected score passes the gate. */
  compare(group: PreparedGroup, input: Residues, indexes: Float64Array): Findings {
    const { members, firstModelIndex } = group;
    const settings = { ...group.settings, ...group.settings.search };
    const batch = settings.xnu ? masked(input) : input;
    const nonEmpty: number[] = [];
    for (let at = 0; at < sequenceCount(batch); at++) if (batch.offsets[at + 1] > batch.offsets[at]) nonEmpty.push(at);
    const { prefilter: passRate } = settings;
    const filters = this.#filters;
    const prefilters = passRate === undefined ? [] : members.map(({ prepared }) => prepared.prefilter(filters));
    const isEarly = (group.residuesSeen += batch.residues.length) < FEWEST_BOUNDED_RESIDUES;
    const usesBound = settings.bound && !settings.histogram && !isEarly && batch.residues.length <= LARGEST_SWEPT_BATCH;
    // Without the bound most candidates are misses, and a score alone is cheaper than the matrix for a path.
    const scoresFirst = isEarly && !settings.histogram && !settings.forward;
    if (usesBound || passRate !== undefined) filters.loadBatch(batch);

    const findings: Findings = { comparisons: [], misses: [], passed: { prefilter: 0, bound: 0 } };
    members.forEach(({ prepared, gate }, member) => {
      let candidates = passRate === undefined ? nonEmpty : prefilters[member].select(filters, nonEmpty, passRate);
      findings.passed.prefilter += candidates.length;
      const bound = usesBound && candidates.length > 0 ? prepared.bound : undefined;
      if (bound) candidates = mayPass(candidates, filters.bounds(bound, candidates), gate, indexes);
      findings.passed.bound += candidates.length;

      const misses = new Map<number, number>();
      if (settings.histogram) findings.misses.push(misses);
      const quick = settings.histogram && !settings.forward ? this.#quickScores(prepared, batch) : [];
      for (const position of candidates) {
        // The histogram of Forward scores needs every sequence's correction, and so its path.
        const wanted = (score: number): boolean =>
          (settings.forward && settings.histogram) || gate(toBits(score), indexes[position]);
        const residues = residuesAt(batch, position);
        const known = scoresFirst ? this.#viterbi.score(prepared.viterbi, residues) : quick[position];
        const { score, domains } = known !== undefined && !wanted(known)
          ? { score: toBits(known), domains: [] }
          : this.#compareExactly(prepared, residues, settings.forward, wanted);
        if (domains.length === 0) countScore(misses, score);
        else findings.comparisons.push({ modelIndex: firstModelIndex + member, position, result: { score, domains } });
      }
    });
    return findings;
  }

  /** Where the best single domain settles the whole bits of the Viterbi score: that score, or a little more. */
  #quickScores({ domain }: PreparedModel, batch: Residues): (number | undefined)[] {
    if (!domain || batch.residues.length > LARGEST_SWEPT_BATCH) return [];
    this.#filters.loadBatch(batch);
    const positions = [...Array(sequenceCount(batch)).keys()];
    const results = this.#filters.sweep(domain, positions);
    return positions.map((at) => {
      const score = this.#filters.lengthAt(at) > 0 ? domain.toScore(results[at]) : undefined;
      return score !== undefined && binOf(toBits(score)) === binOf(toBits(score - domain.slack)) ? score : undefined;
    });
  }

  #compareExactly(
    prepared: PreparedModel, residues: Uint8Array, forward: boolean, wanted: (score: number) => boolean,
  ): Pick<Comparison, 'score' | 'domains'> {
    const forwardScore = forward ? (this.#forward ??= new ForwardKernel()).score(prepared.forward, residues) : 0;
    if (forward && !wanted(forwardScore)) return { score: toBits(forwardScore), domains: [] };
    const { score, domains } = this.#viterbi.align(prepared.viterbi, residues, forward ? undefined : wanted);
    const { profile } = prepared;
    return {
      score: toBits(forward ? forwardScore : score),
      domains: domains.map((path) => scoreDomain(profile, restoreWings(profile, path), residues)),
    };
  }
}

/** The candidates whose bound passes the gate. The best bound that has failed so far spares most of the tests. */
function mayPass(candidates: number[], bounds: Float64Array, gate: Gate, indexes: Float64Array): number[] {
  let floor = -Infinity;
  return candidates.filter((position, at) => {
    if (bounds[at] <= floor) return false;
    if (gate(toBits(bounds[at]), indexes[position])) return true;
    floor = bounds[at];
    return false;
  });
}

let shared: Kernels | undefined;
const kernels = (): Kernels => shared ??= new Kernels();

export function createComparer(group: ModelGroup<Hmmer2Settings, Model>): Comparer {
  const prepared = prepareGroup(group);
  return (batch, indexes) => kernels().compare(prepared, batch, indexes);
}

export const binnedScores = (model: Model, batch: Residues): Float64Array => kernels().binnedScores(model, batch);
export const paths = (model: Model, batch: Residues): DomainPath[][] => kernels().paths(model, batch);
