// What can be chosen about building a model. The defaults are HMMER 2.3.2's.
import { HmmstreamError, type WarningListener } from '../../base/errors.js';
import { checkChoice, checkNumber } from '../../base/options.js';
import { ALPHABETS, type AlphabetName } from '../../sequences/alphabet.js';
import { WEIGHT_RANGE, withDefaults } from '../../training/options.js';
import { checkTextFile, type TextFile } from '../../training/text-file.js';
import { type LocalOptions, type Mode, MODES } from '../model/modes.js';

const ARCHITECTURES = ['map', 'gaps', 'occupancy', 'reference'] as const;
const WEIGHTINGS = ['gsc', 'blosum', 'position', 'voronoi', 'maximum-entropy', 'none'] as const;
const COUNTINGS = ['clusters', 'entropy', 'rows'] as const;

export interface BuildOptions extends LocalOptions {
  engine?: 'hmmer2';
  /** For a single alignment. By default a model takes the alignment's name, or else that of `file`. */
  name?: string;
  /** What errors and warnings call the input. */
  file?: string;
  /** By default the first alignment decides. */
  alphabet?: AlphabetName;
  /** Default: `ls`. */
  mode?: Mode;
  /**
   * Which columns become nodes: `map` (the default), the most probable set; `gaps`, those within `gapFraction`;
   * `occupancy`, those that reach `residueFraction`; `reference`, those that the RF line marks.
   */
  architecture?: typeof ARCHITECTURES[number];
  /** For `map`, the prior probability of each further node. Default: 0.85. */
  architecturePrior?: number;
  /** For `gaps`, the greatest share of gaps in a match column. Default: 0.5. */
  gapFraction?: number;
  /** For `occupancy`, the least weight in a match column, as a share of the fullest column's. Default: 0.5. */
  residueFraction?: number;
  /** How rows are weighted against each other. The default is `gsc`; `none` keeps the alignment's own weights. */
  weighting?: typeof WEIGHTINGS[number];
  /** From this many rows, `position` replaces `gsc`, `blosum` and `voronoi`, which are slower. Default: 1000. */
  positionWeightsFrom?: number;
  /** For `blosum`, the identity at which two rows are in one cluster. Default: 0.62. */
  weightIdentity?: number;
  /**
   * What the weights sum to: a number; the number of `clusters` (the default for protein) or of `rows` (for nucleic
   * acid); or, with `entropy`, what leaves each match state `entropyLoss` bits of information on average.
   */
  effectiveCount?: typeof COUNTINGS[number] | number;
  /** For `clusters`, the identity at which two rows are in one cluster. Default: 0.62. */
  clusterIdentity?: number;
  /** The default, for protein only, is 1.3 in the modes `ls` and `s`, and 0.59 in `fs` and `sw`. */
  entropyLoss?: number;
  /** A file of Dirichlet priors, in HMMER 2's format. */
  prior?: TextFile;
  /** A file of background frequencies, in HMMER 2's format. */
  nullModel?: TextFile;
  /** A substitution matrix in BLAST's format, which replaces the prior on match emissions. */
  matrix?: TextFile;
  /** The pseudocounts that `matrix` adds to each node. Default: 20. */
  matrixWeight?: number;
  /** The text of the model's COM line. */
  command?: string;
  onWarning?: WarningListener;
}

const DEFAULTS = {
  mode: 'ls', entry: 0.5, exit: 0.5,
  architecture: 'map', architecturePrior: 0.85, gapFraction: 0.5, residueFraction: 0.5,
  weighting: 'gsc', positionWeightsFrom: 1000, weightIdentity: 0.62, clusterIdentity: 0.62, matrixWeight: 20,
} as const satisfies BuildOptions;

/** Those that the HMMER 3 builder does not have. */
export const OWN_OPTIONS = [
  'mode', 'entry', 'exit', 'architecturePrior', 'gapFraction', 'positionWeightsFrom', 'entropyLoss', 'nullModel',
  'matrixWeight', 'command',
] as const satisfies (keyof BuildOptions)[];

const FRACTIONS = [
  'entry', 'exit', 'architecturePrior', 'gapFraction', 'residueFraction', 'weightIdentity', 'clusterIdentity',
] as const;

export type BuildSettings = BuildOptions & Required<Pick<BuildOptions, keyof typeof DEFAULTS>>;

/** Checks the options and fills in the defaults. */
export function buildSettings(options: BuildOptions): BuildSettings {
  const { effectiveCount } = options;
  checkChoice('alphabet', options.alphabet, Object.keys(ALPHABETS));
  checkChoice('mode', options.mode, MODES);
  checkChoice('architecture', options.architecture, ARCHITECTURES);
  checkChoice('weighting', options.weighting, WEIGHTINGS);
  if (typeof effectiveCount === 'number') checkNumber('effectiveCount', effectiveCount, WEIGHT_RANGE);
  else checkChoice('effectiveCount', effectiveCount, COUNTINGS);
  for (const name of FRACTIONS) checkNumber(name, options[name], { min: 0, max: 1 });
  checkNumber('positionWeightsFrom', options.positionWeightsFrom, { min: 0, whole: true });
  checkNumber('entropyLoss', options.entropyLoss, { min: 0 });
  checkNumber('matrixWeight', options.matrixWeight, WEIGHT_RANGE);
  for (const name of ['prior', 'nullModel', 'matrix'] as const) checkTextFile(name, options[name]);
  if (options.name?.trim() === '') throw new HmmstreamError('usage', 'a model\'s name cannot be empty');
  return withDefaults(options, DEFAULTS);
}
