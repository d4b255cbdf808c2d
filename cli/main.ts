// The hmmstream command: chooses a subcommand and turns its failure into one line and an exit status.
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { HmmstreamError } from '../lib/base/errors.js';
import { printable } from '../lib/base/text.js';
import { VERSION } from '../lib/base/version.js';
import { OVERVIEW } from './overview.js';
import { flagPointer, programPointer } from './pointers.js';
import { HMMER3_SUBCOMMANDS, refuseLeftOut, SCRIPTS, subcommandOf } from './program-names.js';
import { usageError } from './flags/flags.js';
import { fatal, printDiagnostic, showStatus } from './process/messages.js';
import { runProcess } from './process/process.js';
import { suggestion } from './flags/suggest.js';
import { SUBCOMMANDS } from './subcommands.js';

const script = basename(realpathSync(process.argv[1]));
const calledAs = basename(process.argv[1]);
// Through a symbolic link with the name of one of HMMER's programs, that name is the command.
const isLink = subcommandOf(calledAs, script) !== undefined || HMMER3_SUBCOMMANDS.includes(calledAs);
const commandLine = [...(isLink ? [calledAs] : []), ...process.argv.slice(2)];

const subcommandFor = (name: string): string => subcommandOf(name, script) ?? name;

async function printVersion(isVerbose: boolean): Promise<void> {
  const kernels = isVerbose && (await import('../transforms/threads/kernel-choice.js')).useChosenKernels();
  const details = kernels ? `node: ${process.versions.node}\nkernels: ${kernels}\n` : '';
  process.stdout.write(`hmmstream ${VERSION}\n${details}`);
}

async function runSubcommand(name: string, words: string[]): Promise<void> {
  const subcommand = subcommandFor(name);
  if (!Object.hasOwn(SUBCOMMANDS, subcommand)) {
    refuseLeftOut(name);
    const pointer = programPointer(name);
    const hint = pointer ? `; ${pointer}` : suggestion(name, [...Object.keys(SUBCOMMANDS), '--help', '--version']);
    throw usageError(`unknown command "${name}"${hint || '; hmmstream --help lists the commands'}`);
  }
  const { command } = await SUBCOMMANDS[subcommand]();
  const program = isLink || script === SCRIPTS.hmmer3 || subcommand !== name ? name : `hmmstream ${name}`;
  await command({ program, words, pointer: (flag) => flagPointer(subcommand, flag) });
}

async function main([name, ...words]: string[]): Promise<void> {
  if (name === undefined) {
    printDiagnostic(OVERVIEW);
    process.exitCode = 1;
  } else if (name === 'help' && words.length > 0) {
    await main([words[0], '--help']);
  } else if (['-h', '--help', 'help'].includes(name)) {
    process.stdout.write(OVERVIEW);
  } else if (name === '--version') {
    await printVersion(words.includes('--verbose'));
  } else {
    await runSubcommand(name, words);
  }
}

function report(error: Error): void {
  const message = error instanceof HmmstreamError ? error.message : `internal error: ${error.message}`;
  if (!HMMER3_SUBCOMMANDS.includes(subcommandFor(commandLine[0]))) return fatal(message);
  showStatus('');
  printDiagnostic(`\nError: ${printable(message)}\n\n`);
}

runProcess(() => main(commandLine), report);
