// What the programs with HMMER 3's command lines share: its stricter parsing, its help and its header.
import { HmmstreamError } from '../../lib/base/errors.js';
import { printable } from '../../lib/base/text.js';
import { banner, NO_TIME, preamble, type Setting, type Times, type Title } from '../../lib/hmmer3/report/banner.js';
import {
  allFlags, type Command, describeExample, describeGroups, type FlagsOf, type Groups, type Invocation, operandMistake,
  parseInvocation,
} from '../flags/command.js';
import { addedIn, extension, type FlagTable, type ParsedFlags, toggle, usageError } from '../flags/flags.js';
import { isWatched, silenceNotices } from '../process/messages.js';
import { obeyProgressFlag } from '../search/progress.js';
import { checkCompany, echoedOptions } from './options.js';

export interface ProgramRun extends Title {
  /** The command line, under HMMER's name for the program. */
  commandLine: string;
  /** The banner, these settings, those of the options that were given, any `last` ones, a rule and a blank line. */
  header(files: readonly Setting[], valueColumn?: number, last?: readonly Setting[]): string;
  /** The time that the process has used since the last call, or since it started. */
  lap(): Times;
}

export interface ProgramDefinition<FlagGroups extends Groups> extends Title {
  /** As the help shows them: `<required>` or `[optional]`. */
  operands: readonly string[];
  /** Further forms for the help, as the words after the options. */
  otherUsages?: readonly string[];
  /** The words that follow the program's name in the help's example. */
  example?: string;
  /** Options under the headings of the help, in the order in which the header lists them. */
  groups: FlagGroups;
  /** Throws for a mistake in the command line that the options' own rules cannot describe. */
  check?(flags: FlagsOf<FlagGroups>): void;
  run(flags: FlagsOf<FlagGroups>, program: ProgramRun): Promise<void>;
}

const GENERAL = {
  '-h': toggle('show this help'),
  '--help': extension(toggle('the same as -h')),
  ...addedIn(3, { '--quiet': toggle('show no progress, notes or warnings') }),
};

/** HMMER 3 has no such option. */
const REPEATABLE = ['--sbatch'];

/** Times are printed in hundredths. To ask the system for each of thousands of queries would take a part of them. */
const SHORTEST_LAP = 0.01;

function stopwatch(): () => Times {
  let before = NO_TIME;
  return () => {
    if (process.uptime() - before.elapsed < SHORTEST_LAP) return NO_TIME;
    const { user, system } = process.cpuUsage();
    const [last, now] = [before, { user: user / 1e6, system: system / 1e6, elapsed: process.uptime() }];
    before = now;
    return { user: now.user - last.user, system: now.system - last.system, elapsed: now.elapsed - last.elapsed };
  };
}

function checkCommandLine(flags: ParsedFlags<FlagTable>, table: FlagTable, operands: readonly string[]): void {
  const repeated = flags.given.find(({ name }) => flags.all(name).length > 1 && !REPEATABLE.includes(name));
  if (repeated) throw usageError(`${repeated.name} is given twice`);
  checkCompany(flags, table);
  const mistake = operandMistake(operands, flags.operands);
  const isMisplaced = flags.operands.slice(1).some((word) => /^-./.test(word));
  if (mistake) throw usageError(isMisplaced ? `${mistake}; options go before the files` : mistake);
}

export function defineProgram<FlagGroups extends Groups>(definition: ProgramDefinition<FlagGroups>): Command {
  const { name, purpose, operands, otherUsages = [], example } = definition;
  const groups = { ...definition.groups, General: GENERAL };
  const table = allFlags(groups);
  const command = async (invocation: Invocation): Promise<void> => {
    const { program, words } = invocation;
    const usage = [operands.join(' '), ...otherUsages].map((form) => `Usage: ${program} [options] ${form}\n`).join('');
    let flags: FlagsOf<FlagGroups>;
    try {
      const parsed = await parseInvocation(invocation, table, { flagsFirst: true });
      if (parsed.has('-h') || parsed.has('--help')) {
        const closing = example ? describeExample(program, example) : '';
        process.stdout.write(banner(definition) + usage + describeGroups(groups) + closing);
        return;
      }
      checkCommandLine(parsed, table, operands);
      flags = parsed as unknown as FlagsOf<FlagGroups>;
      definition.check?.(flags);
    } catch (error) {
      if (!(error instanceof HmmstreamError)) throw error;
      const reason = `Failed to parse command line: ${printable(error.message)}\n`;
      process.stdout.write(`${reason}${usage}\n"${program} -h" lists the options.\n`);
      process.exitCode = 1;
      return;
    }
    // Some callers parse both output streams as one.
    if (!isWatched() || flags.given.some((flag) => flag.name === '--quiet')) silenceNotices();
    obeyProgressFlag(flags);
    await definition.run(flags, {
      name,
      purpose,
      commandLine: [name, ...words].join(' '),
      header: (files, valueColumn, last = []) =>
        preamble(definition, [...files, ...echoedOptions(flags, table), ...last], valueColumn),
      lap: stopwatch(),
    });
  };
  return Object.assign(command, { flags: table });
}
