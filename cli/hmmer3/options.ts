// What an option of HMMER 3 has beyond a flag: rules about its company, and a line in the report's header.
import type { Setting } from '../../lib/hmmer3/report/banner.js';
import { type Echo, echoed } from '../../lib/hmmer3/report/programs.js';
import { type Flag, type FlagTable, type ParsedFlags, usageError } from '../flags/flags.js';

interface Rules<T> {
  /** Options that cannot be given with this one. It may list itself, so that a group can share one list. */
  excludes?: readonly string[];
  needs?: string;
  /** Its label in the header and, if that is not the value as it is, what follows the label. */
  echo?: string | Echo;
  /** For a header line that `echo` cannot describe. */
  settings?(value: T): Setting[];
  /** The default as HMMER spells it. An option that is given with just this text is not listed in the header. */
  usual?: string;
}

export type Option<T = unknown> = Flag<T> & Rules<T>;

export function option<T>(flag: Flag<T>, rules: Rules<T>): Option<T> {
  return { ...flag, ...rules };
}

type Given = Pick<ParsedFlags<FlagTable>, 'given'>;

/** Fails for options that exclude each other, or lack one that they need. */
export function checkCompany({ given }: Given, table: Record<string, Option>): void {
  const names = given.map(({ name }) => name);
  for (const name of names) {
    const { excludes, needs } = table[name] ?? {};
    const rival = names.find((other) => other !== name && excludes?.includes(other));
    if (rival) throw usageError(`${name} cannot be given with ${rival}`);
    if (needs && !names.includes(needs)) throw usageError(`${name} needs ${needs}`);
  }
}

/** The header's lines for the options that were given, in the order of the table. */
export function echoedOptions({ given }: Given, table: Record<string, Option>): Setting[] {
  return Object.entries(table).flatMap(([name, { echo, settings, usual, parse }]): Setting[] => {
    const found = given.find((flag) => flag.name === name);
    if (!found || (usual !== undefined && found.text === usual)) return [];
    const value = parse(found.text ?? '');
    if (echo === undefined) return settings?.(value) ?? [];
    const shown = typeof value === 'number' ? value : found.text ?? '';
    return [echoed(typeof echo === 'string' ? [echo, '%'] : echo, shown)];
  });
}
