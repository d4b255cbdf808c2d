// The hmmstream command: chooses a subcommand and turns its failure into one line and an exit status.
import { basename } from 'node:path';
import { HmmstreamError } from '../lib/base/errors.js';
import { VERSION } from '../lib/base/version.js';
import { PROGRAM_NAMES } from './program-names.js';
import { usageError } from './shell/flags.js';
import { fatal, printDiagnostic } from './shell/messages.js';
import { runProcess } from './shell/process.js';
import { suggestion } from './shell/suggest.js';
import { SUBCOMMANDS } from './subcommands.js';

function overview(): string {
  const lines = Object.entries(SUBCOMMANDS).map(([name, { summary }]) => `  ${name.padEnd(10)} ${summary}\n`);
  return `hmmstream ${VERSION}: profile HMM search for protein and DNA sequences, compatible with HMMER 2\n\n`
    + `Usage: hmmstream <command> [options] <files>\n\nCommands:\n${lines.join('')}\n`
    + 'Example:\n  zcat nr.gz | hmmstream search globin.hmm\n\n'
    + '"hmmstream <command> --help" describes a command; "hmmstream --version" prints the version.\n';
}

async function main([name, ...words]: string[]): Promise<void> {
  if (name === undefined) {
    printDiagnostic(overview());
    process.exitCode = 1;
  } else if (name === 'help' && words.length > 0) {
    await main([words[0], '--help']);
  } else if (['-h', '--help', 'help'].includes(name)) {
    process.stdout.write(overview());
  } else if (name === '--version') {
    process.stdout.write(`hmmstream ${VERSION}\n`);
  } else if (Object.hasOwn(SUBCOMMANDS, name) || PROGRAM_NAMES.has(name)) {
    const { command } = await SUBCOMMANDS[PROGRAM_NAMES.get(name) ?? name].load();
    await command({ program: PROGRAM_NAMES.has(name) ? name : `hmmstream ${name}`, words });
  } else {
    const hint = suggestion(name, [...Object.keys(SUBCOMMANDS), '--help', '--version']);
    throw usageError(`unknown command "${name}"${hint || '; hmmstream --help lists the commands'}`);
  }
}

function report(error: Error): void {
  fatal(error instanceof HmmstreamError ? error.message : `internal error: ${error.message}`);
}

// Through a link with the name of a HMMER 2 program, that name is the command.
const calledAs = basename(process.argv[1]);
runProcess(() => main([...(PROGRAM_NAMES.has(calledAs) ? [calledAs] : []), ...process.argv.slice(2)]), report);
