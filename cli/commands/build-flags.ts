// The flags of hmmstream build, and the options that they stand for.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ALIGNMENT_FORMATS } from '../../lib/alignment/alignment.js';
import type { BuildOptions } from '../../lib/hmmer2/building/options.js';
import { SEED_RANGE } from '../../lib/statistics/random.js';
import { WEIGHT_RANGE } from '../../lib/training/options.js';
import type { Hmmer3BuildOptions } from '../../transforms/models/hmmer3-builds.js';
import { allFlags, type FlagsOf } from '../flags/command.js';
import { ENGINE_FLAGS } from '../flags/engine-flag.js';
import { choice, extension, type Flag, integer, outputFile, real, text, toggle, usageError } from '../flags/flags.js';
import { lastOf } from '../flags/meanings.js';
import { warn } from '../process/messages.js';
import { STANDARD_STREAM } from '../files/output.js';
import { readTextFile } from '../files/text-files.js';
import { THREAD_FLAGS, threadCount } from '../flags/threads.js';

const fraction = (help: string): Flag<number> => real(help, { min: 0, max: 1 });

function experimental(name: string): Flag<never> {
  return extension({
    help: 'not supported',
    parse: () => {
      throw usageError(`${name} belongs to an undocumented experiment in HMMER 2.4i, and is not supported`);
    },
  });
}

export const BUILD_FLAGS = {
  'Engine (the defaults below are hmmer2\'s; hmmer3 has its own, and takes fewer options)': ENGINE_FLAGS,
  Files: {
    '-n': text('s', 'name the model (default: the alignment\'s ID, or the file\'s name)'),
    '-A': toggle('append to the output if it exists'),
    '-F': toggle('overwrite the output and the -o file if they exist'),
    '-o': outputFile('save the alignment as the model reads it, with its match columns marked'),
    '--binary': toggle('write a binary model'),
    '--cfile': outputFile('save the weighted counts'),
    '--verbose': toggle('list each sequence\'s path and score'),
    '--informat': choice(ALIGNMENT_FORMATS, 'alignment file format; by default its content decides'),
    '--amino': toggle('the alignment is protein'),
    '--nucleic': toggle('the alignment is DNA or RNA'),
  },
  'What a search will find (default: any number of whole domains)': {
    '-f': toggle('any number of domains or fragments'),
    '-g': toggle('one whole domain'),
    '-s': toggle('one domain or fragment'),
    '--swentry': fraction('with -f or -s, the chance of entering after the first node (default: 0.5)'),
    '--swexit': fraction('with -f or -s, the chance of leaving before the last node (default: 0.5)'),
  },
  'Match columns (default: the most probable set)': {
    '--archpri': fraction('the prior chance of each further node (default: 0.85)'),
    '--fast': toggle('columns with few gaps'),
    '--gapmax': fraction('with --fast, the greatest share of gaps (default: 0.5)'),
    '--symfrac': fraction('columns with this share of the fullest one\'s weight, fragments aside'),
    '--hand': toggle('columns that the RF line marks'),
  },
  'Relative weights': {
    '--wgsc': toggle('Gerstein-Sonnhammer-Chothia tree weights (the default)'),
    '--wblosum': toggle('one over the size of the row\'s cluster'),
    '--wpb': toggle('Henikoff position-based weights'),
    '--wvoronoi': toggle('Sibbald-Argos Voronoi weights'),
    '--wme': toggle('maximum entropy weights'),
    '--wnone': toggle('the file\'s own weights, or equal ones'),
    '--pbswitch': integer('use --wpb for the slower methods from this many rows (default: 1000)', { min: 0 }),
    '--idlevel': fraction('the identity that puts two rows in one cluster (default: 0.62)'),
    '--widlevel': fraction('--idlevel for --wblosum alone'),
  },
  'Effective number of sequences (default: clusters for protein, rows for DNA)': {
    '--effclust': toggle('the number of clusters'),
    '--eidlevel': fraction('--idlevel for these clusters alone'),
    '--effent': toggle('what leaves --eloss bits of information in each match state'),
    '--eloss': real('bits for --effent (default for protein: 1.3, or 0.59 with -f or -s)', { min: 0 }),
    '--effset': real('this number', WEIGHT_RANGE),
    '--effnone': toggle('the number of rows'),
    '--noeff': toggle('the same as --effnone'),
  },
  Priors: {
    '--null': text('f', 'read the null model from this file'),
    '--prior': text('f', 'read the Dirichlet priors from this file'),
    '--pam': text('f', 'take the prior on match emissions from this substitution matrix'),
    '--pamwgt': real('the pseudocounts that --pam adds (default: 20)', WEIGHT_RANGE),
    '--evolve': experimental('--evolve'),
    '--evolveic': experimental('--evolveic'),
    '--matrix': experimental('--matrix'),
  },
  Calibration: {
    '--calibrate': extension(toggle('calibrate each model too, with the defaults of hmmstream calibrate')),
    '--seed': extension(integer('seed the calibration (default: the time, or 42 with hmmer3)', SEED_RANGE)),
    '--cpu': extension({ ...THREAD_FLAGS['--cpu'] }),
  },
};

export type Flags = FlagsOf<typeof BUILD_FLAGS>;

const HMMER2_ONLY = [
  '--binary', '--cfile', '--verbose', '-f', '-g', '-s', '--swentry', '--swexit', '--archpri', '--gapmax', '--wvoronoi',
  '--wme', '--pbswitch', '--null', '--prior', '--pam', '--pamwgt',
];

/** The hmmer3 engine takes the other flags, with its own defaults. */
export const ENGINES_OWN_FLAGS = {
  hmmer2: Object.fromEntries(HMMER2_ONLY.map((name) => [name, allFlags(BUILD_FLAGS)[name]])),
};

/** The path as given, else in a folder of BLASTMAT, else in such a folder's `aa`. */
function findMatrix(path: string | undefined): string | undefined {
  if (path === undefined || path === STANDARD_STREAM) return path;
  const folders = process.env.BLASTMAT?.split(delimiter).filter(Boolean) ?? [];
  const places = [...folders, ...folders.map((folder) => join(folder, 'aa'))];
  return [path, ...places.map((place) => join(place, path))].find(existsSync) ?? path;
}

function architecture(flags: Flags): BuildOptions['architecture'] {
  const chosen = lastOf(flags, { '--fast': 'gaps', '--hand': 'reference' });
  if (flags.has('--gapmax') && chosen !== 'gaps') throw usageError('--gapmax needs --fast');
  if (!flags.has('--symfrac')) return chosen;
  if (chosen === 'reference' || flags.has('--gapmax')) throw usageError('--symfrac cannot go with --hand or --gapmax');
  return 'occupancy';
}

/** The options that mean the same to both engines. */
type SharedName = 'name' | 'residueFraction' | 'weightIdentity' | 'effectiveCount' | 'clusterIdentity';

function sharedOptions(flags: Flags): Pick<BuildOptions, SharedName> {
  if (flags.has('--amino') && flags.has('--nucleic')) throw usageError('--amino and --nucleic cannot go together');
  const identity = (own: '--widlevel' | '--eidlevel'): number | undefined => flags.get(own) ?? flags.get('--idlevel');
  return {
    name: flags.get('-n'),
    residueFraction: flags.get('--symfrac'),
    weightIdentity: identity('--widlevel'),
    effectiveCount: lastOf(flags, {
      '--effclust': 'clusters', '--effent': 'entropy', '--effset': flags.get('--effset'),
      '--effnone': 'rows', '--noeff': 'rows',
    }),
    clusterIdentity: identity('--eidlevel'),
  };
}

const WEIGHTINGS = { '--wgsc': 'gsc', '--wblosum': 'blosum', '--wpb': 'position' } as const;

export async function buildOptions(flags: Flags): Promise<BuildOptions> {
  const shared = sharedOptions(flags);
  if (flags.has('--seed') && !flags.has('--calibrate')) throw usageError('--seed needs --calibrate');
  return {
    ...shared,
    alphabet: lastOf(flags, { '--amino': 'amino', '--nucleic': 'nucleic' }),
    mode: lastOf(flags, { '-f': 'fs', '-g': 's', '-s': 'sw' }),
    entry: flags.get('--swentry'),
    exit: flags.get('--swexit'),
    architecture: architecture(flags),
    architecturePrior: flags.get('--archpri'),
    gapFraction: flags.get('--gapmax'),
    weighting: lastOf(flags, { ...WEIGHTINGS, '--wvoronoi': 'voronoi', '--wme': 'maximum-entropy', '--wnone': 'none' }),
    positionWeightsFrom: flags.get('--pbswitch'),
    entropyLoss: flags.get('--eloss'),
    prior: await readTextFile(flags.get('--prior')),
    nullModel: await readTextFile(flags.get('--null')),
    matrix: await readTextFile(findMatrix(flags.get('--pam'))),
    matrixWeight: flags.get('--pamwgt'),
    onWarning: warn,
  };
}

export function hmmer3BuildOptions(flags: Flags): Hmmer3BuildOptions {
  return {
    ...sharedOptions(flags),
    alphabet: lastOf(flags, { '--amino': 'amino', '--nucleic': 'nucleic' }),
    architecture: architecture(flags) === 'reference' ? 'reference' : 'occupancy',
    weighting: lastOf(flags, { ...WEIGHTINGS, '--wnone': 'given' }),
    nodeEntropy: flags.get('--eloss'),
    calibration: { seed: flags.get('--seed') },
    threads: threadCount(flags.get('--cpu')),
  };
}
