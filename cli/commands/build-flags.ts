// The flags of hmmstream build, and the options that they stand for.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ALIGNMENT_FORMATS } from '../../lib/alignment/alignment.js';
import { HmmstreamError } from '../../lib/base/errors.js';
import { refuseForeignFile } from '../../lib/formats/signatures.js';
import { type BuildOptions, WEIGHT_RANGE } from '../../lib/hmmer2/building/options.js';
import type { TextFile } from '../../lib/hmmer2/building/prior-files.js';
import { SEED_RANGE } from '../../lib/statistics/random.js';
import { readBytes } from '../../transforms/input/read-bytes.js';
import { firstRecord } from '../../transforms/input/read-from.js';
import { lineStages } from '../../transforms/input/read-lines.js';
import type { FlagsOf } from '../shell/command.js';
import { choice, extension, type Flag, integer, real, text, toggle, usageError } from '../shell/flags.js';
import { inputName } from '../shell/input.js';
import { warn } from '../shell/messages.js';
import { STANDARD_STREAM } from '../shell/output.js';
import { readFile } from '../shell/sources.js';
import { THREAD_FLAGS } from '../shell/threads.js';

const LONGEST_TEXT_FILE = 2 ** 24;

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
  Files: {
    '-n': text('s', 'name the model (default: the alignment\'s ID, or the file\'s name)'),
    '-A': toggle('append to the output if it exists'),
    '-F': toggle('overwrite the output and the -o file if they exist'),
    '-o': text('f', 'save the alignment as the model reads it, with its match columns marked'),
    '--binary': toggle('write a binary model'),
    '--cfile': text('f', 'save the weighted counts'),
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
    '--seed': extension(integer('with --calibrate, seed the random numbers (default: the time)', SEED_RANGE)),
    '--cpu': extension({ ...THREAD_FLAGS['--cpu'] }),
  },
};

type Flags = FlagsOf<typeof BUILD_FLAGS>;
type FlagName = Parameters<Flags['has']>[0];

/** What the last given of these flags stands for. */
function lastOf<const Meaning>(flags: Flags, meanings: Partial<Record<FlagName, Meaning>>): Meaning | undefined {
  const name = flags.last(...Object.keys(meanings) as FlagName[]);
  return name && meanings[name];
}

/** The path as given, else in a folder of BLASTMAT, else in such a folder's `aa`. */
function findMatrix(path: string | undefined): string | undefined {
  if (path === undefined || path === STANDARD_STREAM) return path;
  const folders = process.env.BLASTMAT?.split(delimiter).filter(Boolean) ?? [];
  const places = [...folders, ...folders.map((folder) => join(folder, 'aa'))];
  return [path, ...places.map((place) => join(place, path))].find(existsSync) ?? path;
}

async function readTextFile(path: string | undefined): Promise<TextFile | undefined> {
  if (path === undefined) return undefined;
  const content = { text: '', file: inputName(path) };
  const gather = {
    line(line: string): undefined {
      content.text += `${line}\n`;
      if (content.text.length <= LONGEST_TEXT_FILE) return;
      throw new HmmstreamError('limit', 'this is too large for a prior, null model or matrix');
    },
    end: () => content,
  };
  return firstRecord(readFile(path, () => readBytes((head) => {
    refuseForeignFile(head);
    return lineStages(gather);
  }, content.file)));
}

function architecture(flags: Flags): BuildOptions['architecture'] {
  const chosen = lastOf(flags, { '--fast': 'gaps', '--hand': 'reference' });
  if (flags.has('--gapmax') && chosen !== 'gaps') throw usageError('--gapmax needs --fast');
  if (!flags.has('--symfrac')) return chosen;
  if (chosen === 'reference' || flags.has('--gapmax')) throw usageError('--symfrac cannot go with --hand or --gapmax');
  return 'occupancy';
}

export async function buildOptions(flags: Flags): Promise<BuildOptions> {
  if (flags.has('--amino') && flags.has('--nucleic')) throw usageError('--amino and --nucleic cannot go together');
  if (flags.has('--seed') && !flags.has('--calibrate')) throw usageError('--seed needs --calibrate');
  const identity = (own: '--widlevel' | '--eidlevel'): number | undefined => flags.get(own) ?? flags.get('--idlevel');
  return {
    name: flags.get('-n'),
    alphabet: lastOf(flags, { '--amino': 'amino', '--nucleic': 'nucleic' }),
    mode: lastOf(flags, { '-f': 'fs', '-g': 's', '-s': 'sw' }),
    entry: flags.get('--swentry'),
    exit: flags.get('--swexit'),
    architecture: architecture(flags),
    architecturePrior: flags.get('--archpri'),
    gapFraction: flags.get('--gapmax'),
    residueFraction: flags.get('--symfrac'),
    weighting: lastOf(flags, {
      '--wgsc': 'gsc', '--wblosum': 'blosum', '--wpb': 'position', '--wvoronoi': 'voronoi',
      '--wme': 'maximum-entropy', '--wnone': 'none',
    }),
    positionWeightsFrom: flags.get('--pbswitch'),
    weightIdentity: identity('--widlevel'),
    effectiveCount: lastOf<BuildOptions['effectiveCount']>(flags, {
      '--effclust': 'clusters', '--effent': 'entropy', '--effset': flags.get('--effset'),
      '--effnone': 'rows', '--noeff': 'rows',
    }),
    clusterIdentity: identity('--eidlevel'),
    entropyLoss: flags.get('--eloss'),
    prior: await readTextFile(flags.get('--prior')),
    nullModel: await readTextFile(flags.get('--null')),
    matrix: await readTextFile(findMatrix(flags.get('--pam'))),
    matrixWeight: flags.get('--pamwgt'),
    onWarning: warn,
  };
}
