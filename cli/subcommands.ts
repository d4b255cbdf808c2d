// The subcommands. Each is loaded only when it runs, to keep start-up short.
import type { Command } from './flags/command.js';

export const SUBCOMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  search: () => import('./commands/search.js'),
  pfam: () => import('./commands/pfam.js'),
  merge: () => import('./commands/merge.js'),
  build: () => import('./commands/build.js'),
  calibrate: () => import('./commands/calibrate.js'),
  align: () => import('./commands/align.js'),
  emit: () => import('./commands/emit.js'),
  convert: () => import('./commands/convert.js'),
  fetch: () => import('./commands/fetch.js'),
  index: () => import('./commands/index.js'),
  link: () => import('./commands/link.js'),
  hmmsearch3: () => import('./hmmer3/programs/hmmsearch3.js'),
  hmmscan: () => import('./hmmer3/programs/hmmscan.js'),
  phmmer: () => import('./hmmer3/programs/phmmer.js'),
  jackhmmer: () => import('./hmmer3/programs/jackhmmer.js'),
  hmmbuild3: () => import('./hmmer3/programs/hmmbuild3.js'),
  hmmalign3: () => import('./hmmer3/programs/hmmalign3.js'),
  hmmpress: () => import('./hmmer3/programs/hmmpress.js'),
  hmmfetch3: () => import('./hmmer3/programs/hmmfetch3.js'),
  hmmstat: () => import('./hmmer3/programs/hmmstat.js'),
};
