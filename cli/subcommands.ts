// The subcommands. Each is loaded only when it runs, to keep start-up short.
import type { Command } from './shell/command.js';

interface Subcommand {
  summary: string;
  load(): Promise<{ command: Command }>;
}

export const SUBCOMMANDS: Record<string, Subcommand> = {
};
