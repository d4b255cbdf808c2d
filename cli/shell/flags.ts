// Command-line parsing with HMMER 2's conventions, which util.parseArgs lacks: long flags cut to a unique
// prefix, values that start with a hyphen (`-T -10`), and groups of flags in which the last one wins.
import { HmmstreamError } from '../../lib/base/errors.js';
import { suggestion } from './suggest.js';

export interface Flag<T> {
  help: string;
  /** What the help calls the value; a flag without one takes none. */
  placeholder?: string;
  /** Throws a sentence that completes "FLAG needs …". */
  parse(text: string): T;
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

export function usageError(reason: string): HmmstreamError {
  return new HmmstreamError('usage', reason);
}

export function toggle(help: string): Flag<true> {
  return { help, parse: () => true };
}

export function text(placeholder: string, help: string): Flag<string> {
  return { help, placeholder, parse: (value) => value };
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
}

function ranged(kind: string, accepts: (value: number) => boolean, { min, max }: Range): (text: string) => number {
  const range = min === undefined ? '' : max === undefined ? ` of ${min} or more` : ` from ${min} to ${max}`;
  return (given) => {
    const value = given.trim() === '' ? NaN : Number(given);
    if (!accepts(value) || value < (min ?? -Infinity) || value > (max ?? Infinity)) throw new RangeError(kind + range);
    return value;
  };
}

export function real(help: string, range: Range = {}): Flag<number> {
  return { help, placeholder: 'x', parse: ranged('a number', Number.isFinite, range) };
}

export function integer(help: string, range: Range = {}): Flag<number> {
  return { help, placeholder: 'n', parse: ranged('a whole number', Number.isSafeInteger, range) };
}

/** Flags that HMMER 2 does not have carry this mark, so that they never make one of its abbreviations ambiguous. */
const added = new WeakSet<Flag<unknown>>();

export function extension<T>(flag: Flag<T>): Flag<T> {
  added.add(flag);
  return flag;
}

function fullName(typed: string, table: FlagTable): string {
  if (Object.hasOwn(table, typed)) return typed;
  const names = Object.keys(table);
  const matches = typed.startsWith('--') ? names.filter((name) => name.startsWith(typed)) : [];
  const original = matches.filter((name) => !added.has(table[name]));
  const candidates = original.length > 0 ? original : matches;
  if (candidates.length === 1) return candidates[0];
  if (candidates.length > 1) throw usageError(`${typed} could mean ${candidates.join(' or ')}`);
  throw usageError(`unknown option ${typed}${suggestion(typed, names) || '; -h lists the options'}`);
}

export function parseFlags<Table extends FlagTable>(words: readonly string[], table: Table): ParsedFlags<Table> {
  const given: { name: string; text?: string; value: unknown }[] = [];
  const operands: string[] = [];
  const rest = [...words];

  const record = (name: string, attached?: string): void => {
    const flag = table[name];
    if (!flag.placeholder && attached !== undefined) throw usageError(`${name} takes no value`);
    const value = flag.placeholder ? attached ?? rest.shift() : undefined;
    if (flag.placeholder && value === undefined) throw usageError(`${name} needs a value`);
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
      operands.push(current);
    }
  }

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
