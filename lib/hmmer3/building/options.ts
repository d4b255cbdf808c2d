// What can be chosen about building a HMMER 3 model. The defaults are HMMER 3.3.2's.
import { checkChoice, checkNumber, checkRefusals } from '../../base/options.js';
import { HMMER3_ALPHABETS, type Hmmer3AlphabetName } from '../../sequences/hmmer3-alphabets.js';
import { WEIGHT_RANGE, withDefaults } from '../../training/options.js';
import { checkTextFile, type TextFile } from '../../training/text-file.js';
import { type CalibrationOptions, checkCalibration } from './calibration.js';
import { MATRIX_NAMES, type MatrixName } from './matrices.js';

const ARCHITECTURES = ['occupancy', 'reference'] as const;
const WEIGHTINGS = ['position', 'gsc', 'blosum', 'none', 'given'] as const;
const COUNTINGS = ['entropy', 'entropy-exponent', 'clusters', 'rows'] as const;
const PRIORS = ['standard', 'laplace', 'none'] as const;

/** How one sequence becomes a model. */
export interface SubstitutionOptions {
  /** A built-in matrix, or a file in BLAST's format. Default: `BLOSUM62`, or `DNA1` for nucleotides. */
  matrix?: MatrixName | TextFile;
  /** The probability of opening an insertion, and of opening a deletion. Default: 0.02, or 0.03125. */
  gapOpen?: number;
  /** The probability of extending either. Default: 0.4, or 0.75. */
  gapExtend?: number;
  calibration?: CalibrationOptions;
}

/** How rows become probabilities, once the match columns are known. */
export interface TrainingOptions {
  /** A row with residues in at most this share of the columns is a fragment: its ends are no gaps. Default: 0.5. */
  fragmentFraction?: number;
  /** How rows are weighted against each other. The default is `position`; `given` keeps the alignment's weights. */
  weighting?: typeof WEIGHTINGS[number];
  /** For `blosum`, the identity at which two rows are in one cluster. Default: 0.62. */
  weightIdentity?: number;
  /**
   * What the weights sum to: a number; the number of `clusters` or of `rows`; or what meets the entropy targets, by one
   * factor (`entropy`, the default) or by a power of each node's count (`entropy-exponent`).
   */
  effectiveCount?: typeof COUNTINGS[number] | number;
  /** For `clusters`, the identity at which two rows are in one cluster. Default: 0.62. */
  clusterIdentity?: number;
  /** The least mean relative entropy of a match state, in bits. Default: 0.59, or 0.62 for nucleotides. */
  nodeEntropy?: number;
  /** The least relative entropy of the whole model beyond the cost of entering it, in bits. Default: 45. */
  modelEntropy?: number;
  /** `standard` (the default) is a Dirichlet mixture; `laplace` adds 1 to every count. */
  prior?: typeof PRIORS[number];
  calibration?: CalibrationOptions;
}

export interface BuildOptions extends SubstitutionOptions, TrainingOptions {
  /** For a single alignment. By default a model takes the alignment's name, or else that of `file`. */
  name?: string;
  /** What errors call the input. */
  file?: string;
  /** By default the first alignment decides. For `nucleic` it decides between `dna` and `rna`. */
  alphabet?: Hmmer3AlphabetName | 'nucleic';
  /** Which columns become nodes: by `occupancy` (the default), or those that the RF line marks (`reference`). */
  architecture?: typeof ARCHITECTURES[number];
  /** For `occupancy`, the least weighted share of residues in a match column. Default: 0.5. */
  residueFraction?: number;
  /** Builds from `matrix` if there is one row. Any model then has the moves that `gapOpen` and `gapExtend` give. */
  singleSequence?: boolean;
  /** Counts inserts as if their mean length were at most this. */
  maxInsertLength?: number;
  /** For nucleotides: the longest likely match (MAXL), or else the share of matches that may be longer (1e-7). */
  windowLength?: number;
  windowTail?: number;
}

const DEFAULTS = {
  architecture: 'occupancy', residueFraction: 0.5, fragmentFraction: 0.5, weighting: 'position', weightIdentity: 0.62,
  effectiveCount: 'entropy', clusterIdentity: 0.62, modelEntropy: 45, prior: 'standard', windowTail: 1e-7,
} as const satisfies BuildOptions;

const ALPHABET_DEFAULTS = {
  amino: { matrix: 'BLOSUM62', gapOpen: 0.02, gapExtend: 0.4, nodeEntropy: 0.59 },
  nucleic: { matrix: 'DNA1', gapOpen: 0.03125, gapExtend: 0.75, nodeEntropy: 0.62 },
} as const satisfies Record<string, BuildOptions>;

/** Those that the HMMER 2 builder does not have. */
export const OWN_OPTIONS = [
  'fragmentFraction', 'nodeEntropy', 'modelEntropy', 'gapOpen', 'gapExtend', 'singleSequence', 'maxInsertLength',
  'windowLength', 'windowTail', 'calibration',
] as const satisfies (keyof BuildOptions)[];

/** All that a thread needs. Callers' options can also hold functions and pools, which cannot be posted. */
const SETTINGS = [
  ...OWN_OPTIONS, ...Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[], 'matrix',
] satisfies (keyof BuildOptions)[];

const FRACTIONS = ['residueFraction', 'fragmentFraction', 'weightIdentity', 'clusterIdentity', 'windowTail'] as const;

type Defaulted = keyof typeof DEFAULTS | keyof typeof ALPHABET_DEFAULTS.amino;

/** Plain data, which can be posted to a thread. */
export interface BuildSettings extends Omit<BuildOptions, Defaulted>, Required<Pick<BuildOptions, Defaulted>> {
  alphabet: Hmmer3AlphabetName;
  /** The moves that replace those learnt from an alignment. */
  imposed: Pick<BuildOptions, 'gapOpen' | 'gapExtend'>;
}

export function checkBuildOptions(options: BuildOptions): void {
  const { effectiveCount, matrix, gapOpen = 0, gapExtend = 0 } = options;
  checkChoice('alphabet', options.alphabet, [...Object.keys(HMMER3_ALPHABETS), 'nucleic']);
  checkChoice('architecture', options.architecture, ARCHITECTURES);
  checkChoice('weighting', options.weighting, WEIGHTINGS);
  checkChoice('prior', options.prior, PRIORS);
  if (typeof effectiveCount === 'number') checkNumber('effectiveCount', effectiveCount, { ...WEIGHT_RANGE, min: 0 });
  else checkChoice('effectiveCount', effectiveCount, COUNTINGS);
  if (typeof matrix === 'string') checkChoice('matrix', matrix, MATRIX_NAMES);
  else checkTextFile('matrix', matrix);
  for (const name of FRACTIONS) checkNumber(name, options[name], { min: 0, max: 1 });
  for (const name of ['nodeEntropy', 'modelEntropy', 'gapOpen', 'gapExtend'] as const) {
    checkNumber(name, options[name], { min: 0 });
  }
  checkNumber('maxInsertLength', options.maxInsertLength, { min: 1, whole: true });
  checkNumber('windowLength', options.windowLength, { min: 1, whole: true });
  checkRefusals([
    [gapOpen >= 0.5, `gapOpen must be below 0.5, not ${gapOpen}`],
    [gapExtend >= 1, `gapExtend must be below 1, not ${gapExtend}`],
    [options.name?.trim() === '', 'a model\'s name cannot be empty'],
  ]);
  checkCalibration(options.calibration);
}

/** Fills in the defaults. */
export function buildSettings(options: BuildOptions, alphabet: Hmmer3AlphabetName): BuildSettings {
  const defaults = { ...DEFAULTS, ...ALPHABET_DEFAULTS[alphabet === 'amino' ? 'amino' : 'nucleic'] };
  const chosen = Object.fromEntries(SETTINGS.map((name) => [name, options[name]]));
  const settings = withDefaults<BuildOptions, Defaulted>(chosen, defaults);
  const { gapOpen, gapExtend } = options.singleSequence ? settings : options;
  return { ...settings, alphabet, imposed: { gapOpen, gapExtend } };
}
