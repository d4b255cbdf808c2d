// The hmmstream command: chooses a subcommand and turns its failure into one line and an exit status.
import { basename } from 'node:path';
import { asIoError, HmmstreamError } from '../lib/base/errors.js';
import { VERSION } from '../lib/base/version.js';
import { PROGRAM_NAMES } from './program-names.js';
import { usageError } from './shell/flags.js';
import { fatal } from './shell/messages.js';
import { suggestion } from './shell/suggest.js';
import { tuneV8OnceWorkersRun } from './shell/v8-flags.js';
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
    process.stderr.write(overview());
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

function fail(error: unknown): void {
  const typed = asIoError(error, 'read or write', (error as NodeJS.ErrnoException).path);
  // A reader that has seen enough, such as head, is no failure.
  if ((typed.cause as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') process.exit(0);
  fatal(typed instanceof HmmstreamError ? typed.message : `internal error: ${typed.message}`);
  process.exit(1);
}

// A failed write reaches the command through its sink, which cleans up before the process ends.
let outputError: Error | undefined;
process.stdout.on('error', (error: Error) => outputError ??= asIoError(error, 'write', 'standard output'));
process.once('beforeExit', () => outputError && fail(outputError));
tuneV8OnceWorkersRun();

// Through a link with the name of a HMMER 2 program, that name is the command.
const calledAs = basename(process.argv[1]);
main([...(PROGRAM_NAMES.has(calledAs) ? [calledAs] : []), ...process.argv.slice(2)]).catch(fail);
