// What the stages after `score` do to each record. A stage runs its step on the plain records that it is given, and
// only adds it to the list of a block, to be run on the thread that unpacks that.
import { type ClanTable, rowFor } from '../model/model-table.js';
import { hasDomains } from '../results/by-sample.js';
import { applyRule, clanRule, coverageRule, NO_OVERLAPS } from '../results/domain-rules.js';
import { noCounts, type Thresholder } from '../results/engine.js';
import type { Key } from '../results/keys.js';
import { type PackedResults, unpackResults } from '../results/packed-results.js';
import type { Comparison, Hit, HitRecord, ScoreRecord, SearchStart, SequenceDone } from '../results/records.js';
import { appliedCutoff } from '../results/thresholds.js';
import { engineOf, hitOrder } from './index.js';

export type SearchRecord = ScoreRecord | HitRecord;
export type Step<In = HitRecord> = (record: In) => Iterable<HitRecord> | undefined;

/** Each is made when first asked for: most of a library may be on disk, and never needed. */
export function thresholdersOf(search: SearchStart): (modelIndex: number) => Thresholder {
  const made = new Map<number, Thresholder>();
  return (index) => {
    const thresholder = made.get(index) ?? engineOf(search).createThresholder(search, index);
    made.set(index, thresholder);
    return thresholder;
  };
}

const listed = (hit: Hit | undefined): Hit[] => (hit ? [hit] : []);

/** Z is the number of models, so candidates wait at most for the end of their sequence. */
function thresholdBySequence(search: SearchStart): Step<ScoreRecord> {
  const searched = search.models.length;
  const databaseSize = search.thresholds.databaseSize || searched;
  const thresholderOf = thresholdersOf(search);
  const waits = engineOf(search).needsHitCount(search);
  const waiting: [Comparison, Key][] = [];
  let counted = noCounts();
  let reportedHits = 0;

  function decide(comparison: Comparison, key: Key): Hit[] {
    const thresholder = thresholderOf(key.modelIndex);
    const space = { databaseSize, reportedHits };
    return thresholder.count(key, space, counted) ? listed(thresholder.hitOf(comparison, space)) : [];
  }

  function admit(comparison: Comparison): Hit[] | undefined {
    const thresholder = thresholderOf(comparison.modelIndex);
    if (!thresholder.passesRunningThreshold(comparison.score, comparison.sequence.index)) return undefined;
    const key = thresholder.keyOf(comparison);
    if (!waits) return decide(comparison, key);
    waiting.push([comparison, key]);
    reportedHits += Number(thresholder.isReported(key, databaseSize));
    return undefined;
  }

  function* finish({ sequence, filters }: SequenceDone): Generator<HitRecord> {
    for (const [comparison, key] of waiting.splice(0)) yield* decide(comparison, key);
    yield { type: 'summary', sequence, searched, ...counted, ...(filters && { filters }) };
    counted = noCounts();
    reportedHits = 0;
  }

  return (record) => {
    if (record.type === 'comparison') return admit(record);
    return record.type === 'sequence-done' ? finish(record) : [record];
  };
}

/**
 * When grouping by model: the hit of each comparison whose key was found to be reported. With `modelIndex`, they come
 * from another search, in which that model had another index.
 */
function makeHits(
  search: SearchStart, space: { databaseSize: number; hitCounts: Float64Array; modelIndex?: number },
): Step<Comparison> {
  const { databaseSize, hitCounts } = space;
  const thresholderOf = thresholdersOf(search);
  return (comparison) => {
    const { modelIndex = comparison.modelIndex } = space;
    return listed(thresholderOf(modelIndex).hitOf(comparison, { databaseSize, reportedHits: hitCounts[modelIndex] }));
  };
}

/** Before rank(), a sequence's hits are consecutive in either grouping. `revise` gives what becomes of them. */
function bySequence(revise: (hits: Hit[]) => Hit[]): Step {
  const hits: Hit[] = [];
  return function* (record) {
    const isSameSequence = record.type === 'hit' && record.sequence.index === hits[0]?.sequence.index;
    if (hits.length > 0 && !isSameSequence) yield* revise(hits.splice(0));
    if (record.type === 'hit') hits.push(record);
    else yield record;
  };
}

function requireCoverage(_search: SearchStart, least: number): Step {
  const rule = coverageRule(least);
  return (record) => (record.type === 'hit' ? applyRule(rule, [record]) : [record]);
}

function resolveClans(_search: SearchStart, clans: ClanTable): Step {
  const rule = clanRule(clans);
  return bySequence((hits) =>
    applyRule(rule, hits).map((hit) => ({ ...hit, clan: rowFor(clans, hit.model)?.clan ?? null })));
}

const removeOverlaps = (): Step => bySequence((hits) => applyRule(NO_OVERLAPS, hits));

function rankBySequence(search: SearchStart): Step {
  const order = hitOrder(search);
  return bySequence((hits) => hits.sort(order));
}

const bestPerSequence = (): Step =>
  bySequence((hits) => hits.filter(hasDomains).sort((a, b) => b.score - a.score).slice(0, 1));

/** `definitions` are those of the table of cutoffs, by the model's index. */
function describeHits(search: SearchStart, definitions: Map<number, string | undefined>): Step {
  const known = new Map<number, Pick<Hit, 'model' | 'cutoff'>>();
  function describe({ model: info }: Hit): Pick<Hit, 'model' | 'cutoff'> {
    const { name, accession, alias, description: own, cutoffs, hmmer3 } = search.models[info.index];
    const description = definitions.get(info.index) ?? own;
    const curated = { name, accession, alias, cutoffs: (search.engine === 'hmmer3' && hmmer3?.cutoffs) || cutoffs };
    return {
      model: { ...info, ...(description && { description }) }, cutoff: appliedCutoff(curated, search.thresholds),
    };
  }
  return (record) => {
    if (record.type !== 'hit') return [record];
    const facts = known.get(record.model.index) ?? describe(record);
    known.set(record.model.index, facts);
    return [{ ...record, ...facts }];
  };
}

export const STEPS = {
  thresholdBySequence, makeHits, requireCoverage, resolveClans, removeOverlaps, rankBySequence, bestPerSequence,
  describeHits,
};

type Steps = typeof STEPS;
type OptionOf<Name extends keyof Steps> = Parameters<Steps[Name]> extends [unknown, infer Option] ? [Option] : [];

/** A step's name and what it takes besides the search. It can be posted between threads. */
export type StepCall = { [Name in keyof Steps]: [Name, ...OptionOf<Name>] }[keyof Steps];

export function createStep(search: SearchStart, [name, option]: StepCall): Step<SearchRecord> {
  return (STEPS[name] as (search: SearchStart, option: unknown) => Step<SearchRecord>)(search, option);
}

/** Results, with the steps that they still have to go through. */
export interface PendingResults extends PackedResults {
  steps: readonly StepCall[];
}

function* through(step: Step<SearchRecord>, records: Iterable<SearchRecord>): Generator<SearchRecord> {
  for (const record of records) for (const output of step(record) ?? []) yield output;
}

/** Each record is made when it is asked for, so that few are in memory at once. */
export function runSteps(search: SearchStart, results: PendingResults): Iterable<SearchRecord> {
  let records: Iterable<SearchRecord> = unpackResults(results);
  for (const call of results.steps) records = through(createStep(search, call), records);
  return records;
}
