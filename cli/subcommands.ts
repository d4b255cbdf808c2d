// The subcommands. Each is loaded only when it runs, to keep start-up short.
import type { Command } from './shell/command.js';

interface Subcommand {
  summary: string;
  load(): Promise<{ command: Command }>;
}

export const SUBCOMMANDS: Record<string, Subcommand> = {
  search: { summary: 'search sequences with a model', load: () => import('./commands/search.js') },
  pfam: { summary: 'annotate each sequence with the domains of a library', load: () => import('./commands/pfam.js') },
  convert: { summary: 'convert models to another format', load: () => import('./commands/convert.js') },
  fetch: { summary: 'take one model from a library', load: () => import('./commands/fetch.js') },
  index: { summary: 'index a library for fetch', load: () => import('./commands/index.js') },
};
