// The usual order of the stages between sequences and ranked hits, in the two halves that shards split it into.
import type { Duplex } from 'node:stream';
import { HmmstreamError } from '../../lib/base/errors.js';
import { checkRefusals } from '../../lib/base/options.js';
import type { ClanTable } from '../../lib/model/model-table.js';
import type { Model } from '../../lib/model/model.js';
import { alignWholeDomains } from './align-whole-domains.js';
import { annotateEValues } from './annotate-evalues.js';
import { bestPer } from './best-per.js';
import { bothStrands } from '../sequences/both-strands.js';
import { correctNull2 } from './correct-null2.js';
import type { CdsOptions } from '../sequences/cds-reader.js';
import { rank } from './rank.js';
import { removeOverlaps } from './remove-overlaps.js';
import { requireCoverage } from './require-coverage.js';
import { resolveClans } from './resolve-clans.js';
import { type Downstream, type ScoreOptions, scoreStage } from './score.js';
import type { MemoryOptions } from '../io/spool.js';
import { translate, type TranslateOptions } from '../sequences/translate.js';

export interface ScoringOptions extends ScoreOptions, CdsOptions {
  /** Searches a nucleic model against the reverse complements too. */
  bothStrands?: boolean;
  /** Searches a protein model against the open reading frames of DNA. */
  translate?: boolean | Omit<TranslateOptions, 'onWarning'>;
  /** `false` leaves out the composition correction. */
  correctNull2?: boolean;
}

export interface SelectionOptions
  extends MemoryOptions, Pick<ScoreOptions, 'wholeDomains' | 'threads' | 'pool' | 'onWarning'> {
  /** Drops the domains that span less than this share of their model. */
  minCoverage?: number;
  /** Resolves overlaps within these clans, as `loadClans` gives them. */
  clans?: ClanTable;
  /** When grouping by sequence, keeps the best set of domains that do not overlap. */
  removeOverlaps?: boolean;
  /** When grouping by sequence, keeps the best hit of each sequence, or of each model in each sample. */
  bestPer?: 'model' | 'sequence';
  /** `false` gives hits in input order. */
  rank?: boolean;
}

/** The stage, if any, that makes strands or reading frames. */
export function dnaStage(models: readonly Model[], options: ScoringOptions): Duplex | undefined {
  const alphabet = models[0]?.alphabet;
  if (options.cds) {
    checkRefusals([
      [Boolean(options.translate || options.bothStrands), '--cds cannot be given with --translate or --both-strands'],
      [alphabet === 'nucleic', '--cds needs a protein model'],
    ]);
  }
  if (options.translate) {
    if (alphabet === 'nucleic') throw new HmmstreamError('usage', '--translate needs a protein model');
    return translate({ ...(options.translate === true ? {} : options.translate), onWarning: options.onWarning });
  }
  if (!options.bothStrands) return undefined;
  if (alphabet === 'amino') throw new HmmstreamError('usage', '--both-strands needs a nucleic model; try --translate');
  return bothStrands({ engine: options.engine });
}

/** From sequences to comparisons. */
export function scoringStages(
  models: readonly Model[], options: ScoringOptions, downstream: Downstream = {},
): Duplex[] {
  // A part keeps what passes with either score, as `score` alone gives it.
  const corrects = downstream.isThresholded ? options.correctNull2 !== false : undefined;
  const scoring = scoreStage(models, options, { ...downstream, corrects });
  const stages = [dnaStage(models, options), scoring, options.correctNull2 !== false && correctNull2()];
  return stages.filter((stage) => stage) as Duplex[];
}

/** From comparisons to hits. */
export function selectionStages(options: SelectionOptions): Duplex[] {
  return [
    annotateEValues(options),
    ...(options.minCoverage ? [requireCoverage(options.minCoverage)] : []),
    ...(options.clans ? [resolveClans(options.clans, options)] : []),
    ...(options.removeOverlaps ? [removeOverlaps()] : []),
    ...(options.wholeDomains ? [alignWholeDomains({ ...options, disjoint: options.removeOverlaps })] : []),
    ...(options.rank === false ? [] : [rank(options)]),
    ...(options.bestPer ? [bestPer(options.bestPer)] : []),
  ];
}
