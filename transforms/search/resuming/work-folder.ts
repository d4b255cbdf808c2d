// The folder of a job, which is named after all that decides its results, so that no other job's parts are found in it.
import { mkdirSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { asIoError } from '../../../lib/base/errors.js';
import { VERSION } from '../../../lib/base/version.js';
import { hashOf } from '../../../lib/sharding/part.js';
import { fingerprint } from '../../io/file-bytes.js';

export const KEY_DIGITS = 16;

/** With `isStrict` it has the time of status change, which shows even an edit that puts the file's date back. */
export async function inputState(paths: readonly string[], isStrict = false): Promise<string> {
  const states = [];
  for (const path of paths) {
    const [print, { mtimeMs, ctimeMs }] = [await fingerprint(path), statSync(path)];
    states.push([realpathSync(path), print, mtimeMs, ...(isStrict ? [ctimeMs] : [])]);
  }
  return hashOf(states);
}

/** Gives its full path. */
export function makeJobFolder(workDir: string, traits: readonly unknown[]): string {
  const folder = resolve(workDir, hashOf([VERSION, ...traits]).slice(0, KEY_DIGITS));
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw asIoError(error, 'make the work folder', folder);
  }
  return folder;
}
