// Command-line parsing with HMMER's conventions, which util.parseArgs lacks: long flags cut to a unique
// prefix, values that start with a hyphen (`-T -10`), and groups of flags in which the last one wins.
import { HmmstreamError } from '../../lib/base/errors.js';
import { suggestion } from './suggest.js';

/** Our releases, in order: 1 brought HMMER 2's programs, 2 brought HMMER 3's, and 3 is in the making. */
export type Release = 1 | 2 | 3;

export interface Flag<T> {
  help: string;
  /** What the help calls the value; a flag without one takes none. */
  placeholder?: string;
  /** Throws a sentence that completes "FLAG needs …". */
  parse(text: string): T;
  /** Refuses a second, different value, where otherwise the last one wins. */
  isSingle?: boolean;
  /** Absent for HMMER's own flags. A prefix is sought in the earliest release that has it. */
  release?: Release;
}

export type FlagTable = Record<string, Flag<unknown>>;

export interface ParsedFlags<Table extends FlagTable> {
  /** The last value given for a flag. */
  get<Name extends keyof Table & string>(name: Name): ReturnType<Table[Name]['parse']> | undefined;
  /** Every value given for a flag, in order. */
  all<Name extends keyof Table & string>(name: Name): ReturnType<Table[Name]['parse']>[];
  has(name: keyof Table & string): boolean;
  /** Which of these flags came last. */
  last<Name extends keyof Table & string>(...names: Name[]): Name | undefined;
  /** The flags as they were given, under their full names. */
  given: readonly { name: string; text?: string }[];
  operands: string[];
}

/** For code that serves commands with and without some flags. A flag that a command lacks is never given. */
export function mayHave<Table extends FlagTable>(flags: Pick<ParsedFlags<FlagTable>, 'given'>): ParsedFlags<Table> {
  return flags as ParsedFlags<Table>;
}

export function usageError(reason: string): HmmstreamError {
  return new HmmstreamError('usage', reason);
}

export function toggle(help: string): Flag<true> {
  return { help, parse: () => true };
}

export function text(placeholder: string, help: string): Flag<string> {
  return { help, placeholder, parse: (value) => value };
}

/** Names a file to write. Only one can be written, and a command must not succeed without a file that was named. */
export function outputFile(help: string): Flag<string> {
  return { ...text('f', help), isSingle: true };
}

/** One of a list of lower-case words, given in any case. */
export function choice<const Word extends string>(words: readonly Word[], help: string): Flag<Word> {
  const parse = (value: string): Word => {
    const found = words.find((candidate) => candidate === value.toLowerCase());
    if (found === undefined) throw new RangeError(`one of ${words.join(', ')}`);
    return found;
  };
  return { help, placeholder: 's', parse };
}

interface Range {
  min?: number;
  max?: number;
  /** Limits that are themselves out of range. */
  above?: number;
  below?: number;
}

function describeRange({ min, max, above, below }: Range): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`;
  const limits = [
    [min, ` of ${min} or more`], [above, ` above ${above}`], [max, ` up to ${max}`], [below, ` below ${below}`],
  ];
  return limits.filter(([limit]) => limit !== undefined).map(([, words]) => words).join(' and');
}

function ranged(kind: string, accepts: (value: number) => boolean, range: Range): (text: string) => number {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = range;
  return (given) => {
    const value = given.trim() === '' ? NaN : Number(given);
    if (accepts(value) && value >= min && value <= max && value > above && value < below) return value;
    throw new RangeError(kind + describeRange(range));
  };
}

export function real(help: string, range: Range = {}): Flag<number> {
  return { help, placeholder: 'x', parse: ranged('a number', Number.isFinite, range) };
}

export function integer(help: string, range: Range = {}): Flag<number> {
  return { help, placeholder: 'n', parse: ranged('a whole number', Number.isSafeInteger, range) };
}

/** Marks a flag that HMMER lacks and the command had from its start, so that HMMER's abbreviations stay unique. */
export function extension<T>(flag: Flag<T>): Flag<T> {
  return { ...flag, release: 1 };
}

/** Marks the flags that a release added to a command, so that the abbreviations of earlier releases stay unique. */
export function addedIn<Table extends FlagTable>(release: Release, table: Table): Table {
  return Object.fromEntries(Object.entries(table).map(([name, flag]) => [name, { ...flag, release }])) as Table;
}

export interface Syntax {
  /** Takes every word after the first operand as an operand. */
  flagsFirst?: boolean;
}

export class UnknownFlag extends HmmstreamError {
  readonly flag: string;

  constructor(flag: string, hint: string) {
    super('usage', `unknown option ${flag}${hint}`);
    this.flag = flag;
  }
}

function fullName(typed: string, table: FlagTable): string {
  if (Object.hasOwn(table, typed)) return typed;
  const names = Object.keys(table);
  const matches = typed.startsWith('--') ? names.filter((name) => name.startsWith(typed)) : [];
  const release = (name: string): number => table[name].release ?? 0;
  const earliest = Math.min(...matches.map(release));
  const candidates = matches.filter((name) => release(name) === earliest);
  if (candidates.length === 1) return candidates[0];
  if (candidates.length > 1) throw usageError(`${typed} could mean ${candidates.join(' or ')}`);
  throw new UnknownFlag(typed, suggestion(typed, names) || '; -h lists the options');
}

interface GivenFlag {
  name: string;
  text?: string;
  value: unknown;
}

function flagsOf<Table extends FlagTable>(given: readonly GivenFlag[], operands: string[]): ParsedFlags<Table> {
  const all = (name: string): never[] => given.filter((flag) => flag.name === name).map(({ value }) => value as never);
  return {
    all,
    get: (name) => all(name).at(-1),
    has: (name) => all(name).length > 0,
    last: (...names) => given.findLast((flag) => (names as string[]).includes(flag.name))?.name as never,
    given,
    operands,
  };
}

/** The flags as if these words, which are flags of `table`, had ended the command line. */
export function withFlags<Table extends FlagTable>(
  flags: ParsedFlags<Table>, table: FlagTable, words: readonly string[],
): ParsedFlags<Table> {
  return flagsOf([...flags.given, ...parseFlags(words, table).given] as GivenFlag[], flags.operands);
}

export function parseFlags<Table extends FlagTable>(
  words: readonly string[], table: Table, syntax: Syntax = {},
): ParsedFlags<Table> {
  const given: GivenFlag[] = [];
  const operands: string[] = [];
  const rest = [...words];

  const record = (name: string, attached?: string): void => {
    const flag = table[name];
    if (!flag.placeholder && attached !== undefined) throw usageError(`${name} takes no value`);
    const value = flag.placeholder ? attached ?? rest.shift() : undefined;
    if (flag.placeholder && value === undefined) throw usageError(`${name} needs a value`);
    const rival = flag.isSingle && given.find((earlier) => earlier.name === name && earlier.text !== value);
    if (rival) throw usageError(`${name} is given twice, for ${rival.text} and ${value}, but can name only one file`);
    try {
      given.push({ name, text: value, value: flag.parse(value ?? '') });
    } catch (error) {
      throw error instanceof RangeError ? usageError(`${name} needs ${error.message}, not "${value}"`) : error;
    }
  };

  for (let current = rest.shift(); current !== undefined; current = rest.shift()) {
    if (current === '--') {
      operands.push(...rest.splice(0));
    } else if (current.startsWith('--')) {
      const equals = current.indexOf('=');
      if (equals < 0) record(fullName(current, table));
      else record(fullName(current.slice(0, equals), table), current.slice(equals + 1));
    } else if (current.startsWith('-') && current !== '-') {
      if (current.length > 3 && Object.hasOwn(table, `-${current}`)) {
        throw usageError(`unknown option ${current}; did you mean -${current}?`);
      }
      for (let at = 1; at < current.length; at++) {
        const name = fullName(`-${current[at]}`, table);
        record(name, table[name].placeholder ? current.slice(at + 1) || undefined : undefined);
        if (table[name].placeholder) break;
      }
    } else {
      operands.push(current, ...(syntax.flagsFirst ? rest.splice(0) : []));
    }
  }
  return flagsOf(given, operands);
}
