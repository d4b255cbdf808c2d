// --cutoffs, --cutoff-fallback and --clans: the curated tables that come with a library.
import type { ClanTable } from '../../lib/model/model-table.js';
import type { Model } from '../../lib/model/model.js';
import type { Thresholds } from '../../lib/results/records.js';
import { cutoffFor } from '../../lib/results/thresholds.js';
import { usageError } from '../flags/flags.js';
import { inputName, openInput } from '../files/input.js';
import { note, warn } from '../process/messages.js';
import type { ScoringFlags } from './flags.js';

const loaders = (): Promise<typeof import('../../transforms/models/load-tables.js')> =>
  import('../../transforms/models/load-tables.js');

export async function readClans(path: string | undefined): Promise<ClanTable | undefined> {
  return path === undefined ? undefined : (await loaders()).loadClans(openInput(path), { file: inputName(path) });
}

/** What the flags add to the thresholds. */
export async function curatedThresholds(flags: ScoringFlags): Promise<Thresholds> {
  const [path, cutoffFallback] = [flags.get('--cutoffs'), flags.get('--cutoff-fallback')];
  if (cutoffFallback && !flags.last('--cutoffs', '--cut_ga', '--cut_tc', '--cut_nc')) {
    throw usageError('--cutoff-fallback needs --cutoffs, --cut_ga, --cut_tc or --cut_nc');
  }
  const fallback = cutoffFallback && { cutoffFallback };
  if (path === undefined) return { ...fallback };
  const idle = flags.last('-E', '-T');
  if (idle && !fallback) warn(`the cutoffs replace ${idle}; with --cutoff-fallback it holds for models that have none`);
  return { cutoffTable: await (await loaders()).loadCutoffs(openInput(path), { file: inputName(path) }), ...fallback };
}

export function noteFallbacks(models: readonly Model[], thresholds: Thresholds): void {
  const lacking = thresholds.cutoffFallback ? models.filter((model) => !cutoffFor(model, thresholds)) : [];
  if (lacking.length === 0) return;
  const [verb, which] = lacking.length === 1 ? ['has', ''] : ['have', 'the first is '];
  note(`NOTE: ${lacking.length} of ${models.length} models ${verb} no cutoff (${which}${lacking[0].name}); `
    + 'the E-value limits apply instead');
}
