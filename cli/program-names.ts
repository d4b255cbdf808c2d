// The names under which HMMER's programs are installed, each with the subcommand that does its work.
import { usageError } from './flags/flags.js';

const PROGRAMS = ['search', 'pfam', 'build', 'calibrate', 'align', 'emit', 'convert', 'fetch', 'index'];

/** `hmmpfam` is HMMER's own name, `hmm2pfam` Debian's and `hmmpfam2` Bioconda's. */
export const HMMER2_NAMES = new Map(PROGRAMS.flatMap((command) =>
  [`hmm${command}`, `hmm2${command}`, `hmm${command}2`].map((name) => [name, command])));

/** HMMER 3's programs that `link` once left alone, so that a folder of links may hold HMMER's own. */
export const LATER_HMMER3_SUBCOMMANDS = [
  'nhmmer', 'nhmmscan', 'hmmemit3', 'hmmconvert3', 'hmmlogo', 'alimask', 'esl-sfetch', 'esl-reformat',
];

/** The subcommands with HMMER 3's command lines. A 3 ends the names that HMMER 2 has too. */
export const HMMER3_SUBCOMMANDS = [
  'hmmsearch3', 'hmmscan', 'phmmer', 'jackhmmer', 'hmmbuild3', 'hmmalign3', 'hmmpress', 'hmmfetch3', 'hmmstat',
  ...LATER_HMMER3_SUBCOMMANDS,
];

export const HMMER3_NAMES = new Map(HMMER3_SUBCOMMANDS.map((name) => [name.replace(/3$/, ''), name]));

/** The two HMMERs share names, so the script that a link leads to tells which is meant. They are copies of one file. */
export const SCRIPTS = { hmmer2: 'main.js', hmmer3: 'hmmer3.js' };

/** The subcommand for a program's name, when it is run through the script with this file name. */
export function subcommandOf(name: string, script: string): string | undefined {
  return (script === SCRIPTS.hmmer3 ? undefined : HMMER2_NAMES.get(name)) ?? HMMER3_NAMES.get(name);
}

/** HMMER 3's programs that hmmstream leaves out, each with what to do instead. */
const LEFT_OUT = new Map([
  ['hmmpgmd', 'it has no search server; run hmmsearch3, hmmscan or phmmer for each query'],
  ['hmmsim', 'hmmbuild3 calibrates the models that it builds, and "hmmemit3 -p" makes sequences to score'],
  ['makehmmerdb', 'it has no FM-index; give nhmmer the FASTA file itself'],
]);

export function refuseLeftOut(name: string): void {
  if (LEFT_OUT.has(name)) throw usageError(`${name} is not part of hmmstream: ${LEFT_OUT.get(name)}`);
}
