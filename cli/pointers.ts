// Where to send a user who types a flag or a program's name that the other HMMER has.
import { FM_INDEX } from '../lib/formats/signatures.js';
import { HMMER3_SUBCOMMANDS } from './program-names.js';
import { SUBCOMMANDS } from './subcommands.js';

const PROGRAMS: Record<string, string> = {
  scan: 'use "hmmstream pfam", or "hmmstream hmmscan" for HMMER 3\'s own options',
  press: 'use "hmmstream hmmpress"',
  stat: 'use "hmmstream hmmstat"',
};

export function programPointer(name: string): string | undefined {
  return Object.hasOwn(PROGRAMS, name) ? PROGRAMS[name] : undefined;
}

/** Subcommands that do the same job, each with its own flags. */
const PAIRS = [
  ['search', 'hmmsearch3'], ['pfam', 'hmmscan'], ['build', 'hmmbuild3'], ['align', 'hmmalign3'], ['fetch', 'hmmfetch3'],
  ['emit', 'hmmemit3'], ['convert', 'hmmconvert3'],
];

/** By subcommand: the other HMMER's flags that have another name here. */
const RENAMED: Record<string, Record<string, string>> = {
  search: { '--tformat': '--informat' },
  pfam: { '--qformat': '--informat' },
  emit: { '-N': '-n' },
  hmmemit3: { '-n': '-N' },
  convert: { '-2': '-a' },
  hmmsearch3: { '--informat': '--tformat', '--null2': '--nonull2' },
  hmmscan: { '--informat': '--qformat', '--null2': '--nonull2' },
};

const LEFT_OUT = /^--(bgfile|ssifile|restrictdb_.*)$/;

export async function flagPointer(subcommand: string, flag: string): Promise<string | undefined> {
  if (flag === '--engine' && HMMER3_SUBCOMMANDS.includes(subcommand)) return 'this command always uses hmmer3';
  if (flag === '--shard' && subcommand === 'jackhmmer') return 'each round needs all of the one before; use --slurm';
  if (subcommand === 'nhmmer' && flag.startsWith('--seed_')) return FM_INDEX;
  if (/^nhmm/.test(subcommand) && LEFT_OUT.test(flag)) return 'that option of HMMER\'s is not supported';
  const renamed = RENAMED[subcommand]?.[flag];
  if (renamed) return `here it is ${renamed}`;
  const other = PAIRS.find((pair) => pair.includes(subcommand))?.find((name) => name !== subcommand);
  return other && flag in (await SUBCOMMANDS[other]()).command.flags ? `"hmmstream ${other}" has it` : undefined;
}
