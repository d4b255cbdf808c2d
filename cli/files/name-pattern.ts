// Names of outputs such as hits/{model}.tsv, which stand for a file for each model, sample or query. What fills a field
// is users' text, so it never leads to another folder, and never makes two files one.
import { accessSync, constants, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { asIoError } from '../../lib/base/errors.js';
import { byteLength, cut } from '../../lib/base/text.js';
import { usageError } from '../flags/flags.js';
import { warn } from '../process/messages.js';
import { expectFile } from './sinks.js';

const FIELD = /\{(sample|model|query)\}/g;
/** What some system bars from a name, the escape itself, and a start that would hide a file or pass for a flag. */
const UNSAFE = /[\p{Cc}/\\:*?"<>|%]|^[.-]|[. ]$/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
/** Two fields and the rest of a name then fit in 255 bytes. */
const LONGEST_FIELD = 100;

export type Field = 'sample' | 'model' | 'query';

const escaped = (text: string): string => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');

function safeText(text: string): string {
  const safe = (byteLength(text) > LONGEST_FIELD ? cut(text, LONGEST_FIELD) : text).replace(UNSAFE, escaped);
  const isDevice = process.platform === 'win32' && WINDOWS_DEVICE.test(safe);
  return cut(isDevice ? safe.replace(/^./, escaped) : safe, LONGEST_FIELD) || '_';
}

export const fieldsIn = (path = ''): Field[] =>
  [...new Set(Array.from(path.matchAll(FIELD), ([, field]) => field as Field))];

export const filledName = (pattern: string, values: Partial<Record<Field, string>>, suffix = ''): string =>
  pattern.replace(FIELD, (_, field: Field) => safeText(values[field] ?? '') + suffix);

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK | constants.X_OK);
  } catch (error) {
    throw asIoError(error, 'write', folder);
  }
}

export class NamePattern {
  readonly fields: Field[];
  /** As a file system that ignores case and the form of accents sees them. */
  readonly #taken = new Set<string>();

  /** Make it before the work: it fails if the pattern has another field, or its folder cannot be made or written. */
  constructor(private readonly pattern: string, allowed: readonly Field[]) {
    this.fields = fieldsIn(pattern);
    const foreign = this.fields.find((field) => !allowed.includes(field));
    if (foreign) throw usageError(`${pattern}: this command has no {${foreign}}; it has {${allowed.join('} and {')}}`);
    makeFolder(dirname(`${pattern.split(FIELD)[0]}_`));
    expectFile();
  }

  /** A path that no earlier call gave, in a folder that exists. Where names clash, the later gain ~2, ~3 and so on. */
  nextPath(values: Partial<Record<Field, string>>): string {
    const filled = (suffix: string): string => filledName(this.pattern, values, suffix);
    const folded = (path: string): string => path.normalize().toLowerCase();
    let path = filled('');
    for (let number = 2; this.#taken.has(folded(path)); number++) path = filled(`~${number}`);
    this.#taken.add(folded(path));
    if (path !== filled('')) warn(`the name ${filled('')} is taken, so its results go to ${path}`);
    makeFolder(dirname(path));
    return path;
  }
}
