// The options with which hmmbuild, phmmer and jackhmmer make models, and the options of the stages that they stand for.
import { fixed } from '../../lib/base/numbers.js';
import type { CalibrationOptions } from '../../lib/hmmer3/building/calibration.js';
import { MATRIX_NAMES, type MatrixName } from '../../lib/hmmer3/building/matrices.js';
import type { BuildOptions, SubstitutionOptions, TrainingOptions } from '../../lib/hmmer3/building/options.js';
import { WEIGHT_RANGE } from '../../lib/training/options.js';
import { type Flag, integer, type ParsedFlags, real, text, toggle } from '../flags/flags.js';
import { lastOf } from '../flags/meanings.js';
import { readTextFile } from '../files/text-files.js';
import { type Option, option } from './options.js';
import type { SEED_OPTION } from './search-options.js';

type Rules = Parameters<typeof option<number>>[1];

/** An option that the header shows with a fixed number of decimals. */
function decimal(flag: Flag<number>, label: string, rules: Rules = {}, decimals = 6, unit = ''): Option<number> {
  return option(flag, { ...rules, settings: (value) => [[label, fixed(value, decimals) + unit]] });
}

function fraction(help: string, label: string, usual: string, rules: Rules = {}, decimals = 6): Option<number> {
  return decimal(real(`${help} (default: ${usual})`, { min: 0, max: 1 }), label, { ...rules, usual }, decimals);
}

const BUILT_IN_MATRIX: Flag<MatrixName> = {
  help: 'PAM30, 70, 120 or 240; BLOSUM45, 50, 62 (the default), 80 or 90; DNA1',
  placeholder: 's',
  parse(name) {
    if (!MATRIX_NAMES.includes(name as MatrixName)) throw new RangeError(`one of ${MATRIX_NAMES.join(', ')}`);
    return name as MatrixName;
  },
};

export const SUBSTITUTION_OPTIONS = {
  '--popen': decimal(
    real('probability of opening a gap (default for protein: 0.02)', { min: 0, below: 0.5 }), 'gap open probability',
    { usual: '0.02' },
  ),
  '--pextend': decimal(
    real('probability of extending a gap (default for protein: 0.4)', { min: 0, below: 1 }), 'gap extend probability',
    { usual: '0.4' },
  ),
  '--mx': option(BUILT_IN_MATRIX, { echo: 'subst score matrix (built-in)', usual: 'BLOSUM62', excludes: ['--mxfile'] }),
  '--mxfile': option(text('f', 'read the substitution matrix from this file'), { echo: 'subst score matrix (file)' }),
};

const WEIGHT_FLAGS = ['--wpb', '--wgsc', '--wblosum', '--wnone', '--wgiven'];
const weighting = (help: string, shown: string): Option<true> =>
  option(toggle(help), { echo: ['relative weighting scheme', shown], excludes: WEIGHT_FLAGS });

export const WEIGHT_OPTIONS = {
  '--wpb': option(toggle('Henikoff position-based weights (the default)'), { excludes: WEIGHT_FLAGS }),
  '--wgsc': weighting('Gerstein-Sonnhammer-Chothia tree weights', 'G/S/C'),
  '--wblosum': weighting('one over the size of the row\'s cluster', 'BLOSUM filter'),
  '--wnone': weighting('equal weights', 'none'),
  '--wid': fraction('the identity that puts two rows in one cluster', 'frac id cutoff for BLOSUM wgts', '0.62', {
    needs: '--wblosum',
  }),
};

const COUNT_FLAGS = ['--eent', '--eentexp', '--eclust', '--enone', '--eset'];
const counting = (help: string, shown?: string): Option<true> =>
  option(toggle(help), { excludes: COUNT_FLAGS, ...(shown && { echo: ['effective seq number scheme', shown] }) });
const entropy = (help: string, label: string, usual?: string): Option<number> =>
  decimal(real(help, { above: 0 }), label, { usual }, 6, ' bits');

export const COUNT_OPTIONS = {
  '--eent': counting('what meets the targets of --ere and --esigma (the default)'),
  '--eentexp': counting('the same, by a power of each column\'s depth'),
  '--eclust': counting('the number of clusters', 'single linkage clusters'),
  '--enone': counting('the number of rows', 'none'),
  '--eset': option(real('this number', { ...WEIGHT_RANGE, min: 0 }), {
    excludes: COUNT_FLAGS, settings: (count) => [['effective seq number', `set to ${fixed(count, 6)}`]],
  }),
  '--ere': entropy('least information in a node (default for protein: 0.59 bits)', 'minimum rel entropy target'),
  '--esigma': entropy('least information in a model (default: 45 bits)', 'entropy target sigma parameter', '45.0'),
  '--eid': fraction('the identity that puts two rows in one cluster', 'frac id cutoff for --eclust', '0.62', {
    needs: '--eclust',
  }),
};

export const PRIOR_OPTIONS = {
  '--pnone': option(toggle('use the counts alone'), { echo: ['prior scheme', 'none'], excludes: ['--plaplace'] }),
  '--plaplace': option(toggle('add 1 to every count'), { echo: ['prior scheme', 'Laplace +1'] }),
};

type CalibrationTable = Record<'--EmL' | '--EmN' | '--EvL' | '--EvN' | '--EfL' | '--EfN' | '--Eft', Option<number>>;

/** hmmbuild's header says `seq length for …` where that of the searches says `seq length, …`. */
export function calibrationOptions(joint: ' for' | ','): CalibrationTable {
  const length = (score: string, fit: string, usual = '200'): Option<number> =>
    option(integer(`length of the random sequences for ${score} (default: ${usual})`, { min: 1 }), {
      echo: `seq length${joint} ${fit} fit`, usual,
    });
  const count = (fit: string): Option<number> =>
    option(integer('their number (default: 200)', { min: 2 }), { echo: `seq number${joint} ${fit} fit`, usual: '200' });
  return {
    '--EmL': length('MSV', 'MSV Gumbel mu'),
    '--EmN': count('MSV Gumbel mu'),
    '--EvL': length('Viterbi', 'Vit Gumbel mu'),
    '--EvN': count('Vit Gumbel mu'),
    '--EfL': length('Forward', 'Fwd exp tau', '100'),
    '--EfN': count('Fwd exp tau'),
    '--Eft': decimal(
      real('share of Forward scores in the fitted tail (default: 0.04)', { above: 0, below: 1 }),
      'tail mass for Fwd exp tau fit', { usual: '0.04' },
    ),
  };
}

function calibrationOf(flags: ParsedFlags<CalibrationTable & typeof SEED_OPTION>): CalibrationOptions {
  return {
    seed: flags.get('--seed'),
    msv: { length: flags.get('--EmL'), count: flags.get('--EmN') },
    viterbi: { length: flags.get('--EvL'), count: flags.get('--EvN') },
    forward: { length: flags.get('--EfL'), count: flags.get('--EfN') },
    forwardTail: flags.get('--Eft'),
  };
}

export async function substitutionOf(
  flags: ParsedFlags<typeof SUBSTITUTION_OPTIONS & CalibrationTable & typeof SEED_OPTION>,
): Promise<SubstitutionOptions> {
  return {
    matrix: flags.get('--mx') ?? await readTextFile(flags.get('--mxfile')),
    gapOpen: flags.get('--popen'),
    gapExtend: flags.get('--pextend'),
    calibration: calibrationOf(flags),
  };
}

export function fragmentOption(label: string): { '--fragthresh': Option<number> } {
  const help = 'a row with residues in at most this share of the columns is a fragment';
  return { '--fragthresh': fraction(help, label, '0.5', {}, 3) };
}

type WeighingTable = typeof WEIGHT_OPTIONS & ReturnType<typeof fragmentOption>;

function weighingOf(flags: ParsedFlags<WeighingTable>): TrainingOptions {
  return {
    fragmentFraction: flags.get('--fragthresh'),
    weighting: lastOf(flags, { '--wgsc': 'gsc', '--wblosum': 'blosum', '--wnone': 'none' }),
    weightIdentity: flags.get('--wid'),
  };
}

export function trainingOf(
  flags: ParsedFlags<WeighingTable & typeof COUNT_OPTIONS & typeof PRIOR_OPTIONS>,
): TrainingOptions {
  return {
    ...weighingOf(flags),
    effectiveCount: flags.get('--eset')
      ?? lastOf(flags, { '--eentexp': 'entropy-exponent', '--eclust': 'clusters', '--enone': 'rows' }),
    clusterIdentity: flags.get('--eid'),
    nodeEntropy: flags.get('--ere'),
    modelEntropy: flags.get('--esigma'),
    prior: lastOf(flags, { '--pnone': 'none', '--plaplace': 'laplace' }),
  };
}

const ALPHABETS = { '--amino': 'amino', '--dna': 'dna', '--rna': 'rna' } as const;
const alphabet = (noun: string): Flag<true> => option(toggle(`the alignment is ${noun}`), {
  echo: ['input alignment is asserted as', noun], excludes: Object.keys(ALPHABETS),
});

/** These three are for the programs that read an alignment: hmmbuild and alimask. */
export const ALPHABET_OPTIONS = { '--amino': alphabet('protein'), '--dna': alphabet('DNA'), '--rna': alphabet('RNA') };

export const COLUMN_OPTIONS = {
  '--fast': toggle('columns with enough residues (the default)'),
  '--hand': option(toggle('columns that the RF line marks'), {
    echo: ['model architecture construction', 'hand-specified by RF annotation'], excludes: ['--fast', '--symfrac'],
  }),
  '--symfrac': fraction('the least share of residues', 'sym fraction for model structure', '0.5', {}, 3),
  ...fragmentOption('seq called frag if L <= x*alen'),
};

export const ALIGNMENT_WEIGHT_OPTIONS = {
  ...WEIGHT_OPTIONS,
  '--wgiven': option(toggle('the file\'s own weights'), { excludes: WEIGHT_FLAGS }),
};

/** All that decides which columns of an alignment become nodes. */
export function columnChoiceOf(
  flags: ParsedFlags<typeof ALPHABET_OPTIONS & typeof COLUMN_OPTIONS & typeof ALIGNMENT_WEIGHT_OPTIONS>,
): BuildOptions {
  return {
    ...weighingOf(flags),
    ...(flags.has('--wgiven') && { weighting: 'given' }),
    alphabet: lastOf(flags, ALPHABETS),
    architecture: flags.has('--hand') ? 'reference' : 'occupancy',
    residueFraction: flags.get('--symfrac'),
  };
}
