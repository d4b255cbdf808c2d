// What a build takes as given before it counts anything: the alphabet, the prior and the null model.
import type { Alignment } from '../../alignment/alignment.js';
import { HmmstreamError, locate } from '../../base/errors.js';
import type { AlphabetName } from '../../sequences/alphabet.js';
import { sum } from '../../statistics/sums.js';
import { voteOnAlphabet } from '../../training/alphabet-vote.js';
import { type Prior, STANDARD_PRIORS } from '../../training/priors.js';
import type { TextFile } from '../../training/text-file.js';
import { type NullModel, STANDARD_NULL_MODELS } from '../model/background.js';
import { matrixMixture } from './matrix-prior.js';
import type { BuildSettings } from './options.js';
import { parseNullModel, parsePrior } from './prior-files.js';

export interface Assumptions {
  prior: Prior;
  nullModel: NullModel;
}

const NOUNS = { amino: 'protein', nucleic: 'nucleic acid' };

function chooseAlphabet(alignment: Alignment, { file, onWarning }: BuildSettings): AlphabetName {
  const { winner, unanimous } = voteOnAlphabet(alignment);
  const place = { file, record: alignment.name };
  const advice = '--amino or --nucleic sets the alphabet';
  if (!winner) throw new HmmstreamError('format', `the rows could be protein or nucleic acid; ${advice}`, place);
  if (!unanimous) onWarning?.(locate(`most rows look like ${NOUNS[winner]}, but not all; ${advice}`, place));
  return winner;
}

export function chooseAssumptions(alignment: Alignment, settings: BuildSettings): Assumptions {
  const { matrix, onWarning } = settings;
  const alphabet = settings.alphabet ?? chooseAlphabet(alignment, settings);
  const agree = (what: string, found: AlphabetName, source?: TextFile): void => {
    if (found === alphabet) return;
    const reason = `the ${what} is for ${NOUNS[found]}, and the alignment is ${NOUNS[alphabet]}`;
    throw new HmmstreamError('usage', reason, { file: source?.file });
  };
  const prior = settings.prior ? parsePrior(settings.prior) : STANDARD_PRIORS[alphabet];
  const nullModel = settings.nullModel ? parseNullModel(settings.nullModel) : STANDARD_NULL_MODELS[alphabet];
  agree('prior', prior.alphabet, settings.prior);
  agree('null model', nullModel.alphabet, settings.nullModel);
  const total = sum(nullModel.frequencies);
  if (Math.abs(total - 1) > 0.01) {
    onWarning?.(locate(`the frequencies sum to ${total.toPrecision(3)}, not 1`, { file: settings.nullModel?.file }));
  }
  if (!matrix) return { prior, nullModel };

  agree('substitution matrix', 'amino', matrix);
  if (prior.insert.length > 1) {
    const reason = 'with a substitution matrix, the prior on insert emissions must have one component';
    throw new HmmstreamError('usage', reason, { file: settings.prior?.file });
  }
  const match = matrixMixture(matrix, settings.matrixWeight, onWarning);
  return { prior: { ...prior, match, fromMatrix: true }, nullModel };
}
