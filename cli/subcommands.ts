// The subcommands. Each is loaded only when it runs, to keep start-up short.
import type { Command } from './shell/command.js';

interface Subcommand {
  summary: string;
  load(): Promise<{ command: Command }>;
}

export const SUBCOMMANDS: Record<string, Subcommand> = {
  search: { summary: 'search sequences with a model', load: () => import('./commands/search.js') },
  pfam: { summary: 'annotate each sequence with the domains of a library', load: () => import('./commands/pfam.js') },
  merge: { summary: 'join the parts of a sharded search', load: () => import('./commands/merge.js') },
  build: { summary: 'build models from alignments', load: () => import('./commands/build.js') },
  calibrate: { summary: 'calibrate the E-values of models', load: () => import('./commands/calibrate.js') },
  align: { summary: 'align sequences to a model', load: () => import('./commands/align.js') },
  emit: { summary: 'generate sequences from models', load: () => import('./commands/emit.js') },
  convert: { summary: 'convert models to another format', load: () => import('./commands/convert.js') },
  fetch: { summary: 'take one model from a library', load: () => import('./commands/fetch.js') },
  index: { summary: 'index a library for fetch', load: () => import('./commands/index.js') },
  link: { summary: 'stand in for HMMER 2 under its programs\' names', load: () => import('./commands/link.js') },
  phmmer: { summary: 'search sequences with a protein sequence',
    load: () => import('./hmmer3/programs/phmmer.js') },
  jackhmmer: { summary: 'search again and again, with a model of what was found',
    load: () => import('./hmmer3/programs/jackhmmer.js') },
  hmmsearch3: { summary: 'as in HMMER 3', load: () => import('./hmmer3/programs/hmmsearch3.js') },
  hmmscan: { summary: 'as in HMMER 3', load: () => import('./hmmer3/programs/hmmscan.js') },
  hmmpress: { summary: 'as in HMMER 3', load: () => import('./hmmer3/programs/hmmpress.js') },
  hmmfetch3: { summary: 'as in HMMER 3', load: () => import('./hmmer3/programs/hmmfetch3.js') },
  hmmstat: { summary: 'as in HMMER 3', load: () => import('./hmmer3/programs/hmmstat.js') },
  hmmbuild3: { summary: 'as in HMMER 3', load: () => import('./hmmer3/programs/hmmbuild3.js') },
  hmmalign3: { summary: 'as in HMMER 3', load: () => import('./hmmer3/programs/hmmalign3.js') },
};
