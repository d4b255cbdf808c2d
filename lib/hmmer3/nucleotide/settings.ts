// The options of a search of long targets, checked and completed, and the window lengths and blocks that they give.
import { HmmstreamError } from '../../base/errors.js';
import { checkChoice, checkNumber, checkRefusals } from '../../base/options.js';
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import type { Model } from '../../model/model.js';
import type { EngineOptions } from '../../results/engine.js';
import type { BiasLengths, LongTargetOptions, SearchStart } from '../../results/records.js';
import { maxLength } from '../building/max-length.js';
import { configure as configureScores, type Hmmer3Settings } from '../settings.js';

/** Where they differ from those for proteins. */
const DEFAULT_FILTERS = { viterbi: 0.003, forward: 0.00003 };
export const BLOCK_LENGTH = { usual: 262_144, least: 50_000 };
export const LEAST_WINDOW_LENGTH = 4;
const DEFAULT_WINDOW_TAIL = 1e-7;

/** With the other filters off, seeds must still say where to look. */
const UNFILTERED_SEEDS = { model: 0.02, sequence: 0.3 };

type Search = Pick<SearchStart, 'groupBy' | 'longTargetOptions'>;

function checkOptions({ strand, windowLength, windowTail, blockLength, biasLengths = {} }: LongTargetOptions): void {
  checkChoice('longTargets.strand', strand, ['+', '-']);
  checkNumber('longTargets.windowLength', windowLength, { min: LEAST_WINDOW_LENGTH, whole: true });
  checkNumber('longTargets.windowTail', windowTail, { min: 0, max: 1 });
  checkNumber('longTargets.blockLength', blockLength, { min: BLOCK_LENGTH.least, whole: true });
  for (const [name, length] of Object.entries(biasLengths)) {
    checkNumber(`longTargets.biasLengths.${name}`, length, { min: 0, whole: true });
  }
}

export function configure(models: readonly Model[], options: EngineOptions): Hmmer3Settings {
  const { groupBy = 'model', filters: given = {}, longTargets, correctNull2 } = options;
  const own = { ...(typeof longTargets === 'object' && longTargets) };
  if (correctNull2 === false) own.ownBackground = false;
  checkOptions(own);
  checkRefusals([
    [Boolean(options.wholeDomains), 'whole domains cannot be aligned in a search of long DNA, as by nhmmer'],
    ['bothStrands' in options && Boolean(options.bothStrands), 'longTargets has both strands; leave out bothStrands'],
  ]);
  const protein = models.find(({ alphabet }) => alphabet === 'amino');
  if (protein) {
    const reason = 'the model is for proteins, and a search of long targets needs one for DNA or RNA';
    throw new HmmstreamError('usage', reason, { record: protein.name });
  }
  const { viterbi = DEFAULT_FILTERS.viterbi, forward = DEFAULT_FILTERS.forward } = given || {};
  const filters = given === false
    ? { msv: UNFILTERED_SEEDS[groupBy], viterbi: 1, forward: 1, bias: false }
    : { ...given, viterbi, forward };
  const settings = configureScores(models, { ...options, filters });
  return { ...settings, search: { ...settings.search, longTargets: true, longTargetOptions: own } };
}

const derivedLengths = new WeakMap<Hmmer3Parameters, { tail: number; length: number }>();

/** The longest hit to expect, which enters every score. Grouped by sequence it is the model's own, as in nhmmscan. */
export function windowLengthOf({ groupBy, longTargetOptions }: Search, model: Hmmer3Parameters): number {
  const { windowLength, windowTail } = groupBy === 'model' ? longTargetOptions ?? {} : {};
  const given = windowLength ?? (windowTail ? undefined : model.maxLength);
  if (given) return given;
  const tail = windowTail || DEFAULT_WINDOW_TAIL;
  const known = derivedLengths.get(model);
  const length = known?.tail === tail ? known.length : maxLength(model, tail);
  derivedLengths.set(model, { tail, length });
  return length;
}

/** The new residues of a block. Grouped by sequence, as in nhmmscan, blocks have no bearing on the results. */
export function blockLengthOf({ longTargetOptions }: Search): number {
  return longTargetOptions?.blockLength ?? BLOCK_LENGTH.usual;
}

export function biasLengthsOf({ longTargetOptions }: Search): BiasLengths {
  const { msv = 110, viterbi = 240, forward = 1000 } = longTargetOptions?.biasLengths ?? {};
  return { msv, viterbi, forward };
}

export function strandsOf({ longTargetOptions }: Search): ('+' | '-')[] {
  return longTargetOptions?.strand ? [longTargetOptions.strand] : ['+', '-'];
}
