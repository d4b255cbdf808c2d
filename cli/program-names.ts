// The names under which HMMER 2's programs are installed, each with the subcommand that does its work.

const PROGRAMS = ['search', 'pfam', 'build', 'calibrate', 'align', 'emit', 'convert', 'fetch', 'index'];

/** `hmmpfam` is HMMER's own name, `hmm2pfam` Debian's and `hmmpfam2` Bioconda's. */
export const PROGRAM_NAMES = new Map(PROGRAMS.flatMap((command) =>
  [`hmm${command}`, `hmm2${command}`, `hmm${command}2`].map((name) => [name, command])));
