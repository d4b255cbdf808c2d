// What every subcommand shares: its flags, its operands and its help.
import { banner as hmmer2Banner } from '../../lib/hmmer2/report/banner.js';
import {
  extension, type FlagTable, type ParsedFlags, parseFlags, type Syntax, toggle, UnknownFlag, usageError,
} from './flags.js';
import { expandWildcards } from '../files/wildcards.js';
import { silenceNotices } from '../process/messages.js';

export type Groups = Record<string, FlagTable>;
type Intersection<Union> = (Union extends unknown ? (part: Union) => void : never) extends
(whole: infer Whole extends FlagTable) => void ? Whole : never;

/** The parsed flags of a command with these groups. */
export type FlagsOf<FlagGroups extends Groups> = ParsedFlags<Intersection<FlagGroups[keyof FlagGroups]>>;

export interface Invocation {
  /** How the user called the command: `hmmstream build`, or a link's name such as `hmmbuild`. */
  program: string;
  words: readonly string[];
  /** Where a flag that the command lacks is to be found, if anywhere. */
  pointer?(flag: string): Promise<string | undefined>;
}

/** Under one of HMMER's names, a command stands in for that program, and does no more than it. */
export const isOwnName = (program: string): boolean => program.startsWith('hmmstream ');

export interface CommandDefinition<FlagGroups extends Groups> {
  /** The banner's first line. */
  title: string;
  /** What the help opens with, given the title. Default: HMMER 2's banner. */
  banner?(title: string): string;
  /** As the help shows them: `<required>`, `[optional]`, and `...` on the last for any number. */
  operands: readonly string[];
  /** The words that follow the program's name in the help's example. */
  example: string;
  /** Flags under the headings of the help. */
  groups: FlagGroups;
  run(flags: FlagsOf<FlagGroups>, invocation: Invocation): Promise<void>;
}

export interface Command {
  (invocation: Invocation): Promise<void>;
  flags: FlagTable;
}

const GENERAL = {
  '-h': toggle('show this help'),
  '--help': extension(toggle('the same as -h')),
  '--quiet': extension(toggle('show no progress, notes or warnings')),
};

export function describeGroups(groups: Groups): string {
  return Object.entries(groups).map(([heading, table]) => {
    const lines = Object.entries(table).map(([name, { placeholder, help }]) =>
      `  ${(placeholder ? `${name} <${placeholder}>` : name).padEnd(19)} ${help}\n`);
    return `\n${heading}:\n${lines.join('')}`;
  }).join('');
}

export function describeExample(program: string, example: string): string {
  return `\nExample:\n  ${program} ${example}\n`;
}

export function allFlags(groups: Groups): FlagTable {
  return Object.assign({}, ...Object.values(groups)) as FlagTable;
}

export async function parseInvocation(
  { words, pointer }: Invocation, table: FlagTable, syntax?: Syntax,
): Promise<ParsedFlags<FlagTable>> {
  try {
    const flags = parseFlags(words, table, syntax);
    return process.platform === 'win32' ? { ...flags, operands: flags.operands.flatMap(expandWildcards) } : flags;
  } catch (error) {
    const advice = error instanceof UnknownFlag && await pointer?.(error.flag);
    throw advice ? new UnknownFlag(error.flag, `; ${advice}`) : error;
  }
}

/** What is wrong with the number of operands, if anything. */
export function operandMistake(expected: readonly string[], given: readonly string[]): string | undefined {
  const missing = expected.filter((operand) => operand.startsWith('<'))[given.length];
  if (missing) return `missing ${missing}`;
  const surplus = expected.at(-1)?.includes('...') ? undefined : given[expected.length];
  return surplus === undefined ? undefined : `unexpected argument "${surplus}"`;
}

export function defineCommand<FlagGroups extends Groups>(definition: CommandDefinition<FlagGroups>): Command {
  const { title, banner = hmmer2Banner, operands, example } = definition;
  const groups = { ...definition.groups, General: GENERAL };
  const table = allFlags(groups);
  const command = async (invocation: Invocation): Promise<void> => {
    const usage = `${invocation.program} [options] ${operands.join(' ')}`;
    const flags = await parseInvocation(invocation, table);
    if (flags.has('-h') || flags.has('--help')) {
      const closing = describeExample(invocation.program, example);
      process.stdout.write(`${banner(title)}Usage: ${usage}\n${describeGroups(groups)}${closing}`);
      return;
    }
    const mistake = operandMistake(operands, flags.operands);
    if (mistake) throw usageError(`${mistake}. Usage: ${usage}`);
    if (flags.has('--quiet')) silenceNotices();
    await definition.run(flags as unknown as FlagsOf<FlagGroups>, invocation);
  };
  return Object.assign(command, { flags: table });
}
