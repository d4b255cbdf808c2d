// The files through which hmmstream runs under other names: symbolic links or, on Windows, batch files.
import {
  chmodSync, lstatSync, mkdirSync, readFileSync, readlinkSync, rmSync, statSync, symlinkSync, writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';

export interface Launcher {
  /** What follows the name in the launcher's own file name, and in any other file that answers to that name. */
  suffixes: [own: string, ...others: string[]];
  /** Whether an existing file is a launcher of this or another copy of hmmstream. */
  isOurs(path: string, script: string): boolean;
  create(path: string, script: string, name: string): void;
}

const INSTALLED_SCRIPT = /\/node_modules\/hmmstream\//;
const ANYONE_EXECUTES = 0o111;

export const SYMBOLIC_LINK: Launcher = {
  suffixes: [''],
  isOurs(path, script) {
    const target = lstatSync(path).isSymbolicLink() ? readlinkSync(path) : '';
    const isSibling = dirname(target) === dirname(script) && target.endsWith('.js');
    return isSibling || INSTALLED_SCRIPT.test(target);
  },
  create(path, script) {
    // npm makes the script executable when it installs it, but a build in a checkout does not.
    const { mode } = statSync(script);
    if (!(mode & ANYONE_EXECUTES)) chmodSync(script, mode | ANYONE_EXECUTES);
    symlinkSync(script, path);
  },
};

const BATCH_MARK = '@rem Made by hmmstream link\r\n';

/** Windows runs no script through a link, so the name is passed as the first argument. */
export const BATCH_FILE: Launcher = {
  suffixes: ['.cmd', '.exe', '.com', '.bat'],
  isOurs: (path) => lstatSync(path).isFile() && readFileSync(path, 'latin1').startsWith(BATCH_MARK),
  create(path, script, name) {
    writeFileSync(path, `${BATCH_MARK}@node "${script.replaceAll('%', '%%')}" ${name} %*\r\n`, { flag: 'wx' });
  },
};

/** Makes a launcher of `script` for each name, and returns their paths. If any name is taken, it makes none. */
export function createLaunchers(
  launcher: Launcher, folder: string, names: readonly string[], script: string,
): string[] {
  try {
    mkdirSync(folder, { recursive: true });
    const taken = names
      .flatMap((name) => launcher.suffixes.map((suffix) => join(folder, name + suffix)))
      .find((path) => lstatSync(path, { throwIfNoEntry: false }) && !launcher.isOurs(path, script));
    if (taken) {
      const reason = 'this is not hmmstream\'s, so no link was made; choose another folder, or list the names to link';
      throw new HmmstreamError('usage', reason, { file: taken });
    }
    return names.map((name) => {
      const path = join(folder, name + launcher.suffixes[0]);
      rmSync(path, { force: true });
      launcher.create(path, script, name);
      return path;
    });
  } catch (error) {
    throw asIoError(error, 'make links', folder);
  }
}
