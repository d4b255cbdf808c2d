// The files through which hmmstream runs under other names: shell scripts or, on Windows, batch files. Each spells out
// its program, its script and its Node, so it works as a copy, under any name and with any PATH.
import { lstatSync, mkdirSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { asIoError, HmmstreamError, locate, type WarningListener } from '../../lib/base/errors.js';
import { peek } from '../../transforms/models/model-encoding.js';

export interface Launcher {
  /** What follows the name in the launcher's own file name, and in any other file that answers to that name. */
  suffixes: [own: string, ...others: string[]];
  /** The opening by which it is known again. */
  mark: string;
  body(node: string, script: string, name: string): string;
}

const quoted = (path: string): string => `'${path.replaceAll('\'', '\'\\\'\'')}'`;

/** If the Node that made it is gone, as after an upgrade, the one on the PATH will do. */
export const SHELL_SCRIPT: Launcher = {
  suffixes: [''],
  mark: '#!/bin/sh\n# Made by hmmstream link\n',
  body: (node, script, name) => `set -- ${quoted(script)} ${name} "$@"\n`
    + `[ -x ${quoted(node)} ] && exec ${quoted(node)} "$@"\nexec node "$@"\n`,
};

export const BATCH_FILE: Launcher = {
  suffixes: ['.cmd', '.exe', '.com', '.bat'],
  mark: '@rem Made by hmmstream link\r\n',
  body(node, script, name) {
    const [own, target] = [node, script].map((path) => `"${path.replaceAll('%', '%%')}"`);
    const words = `${target} ${name} %*`;
    return `@if exist ${own} goto own\r\n@node ${words}\r\n@exit /b\r\n:own\r\n@${own} ${words}\r\n`;
  },
};

const INSTALLED_SCRIPT = /\/node_modules\/hmmstream\//;

/** Whether an existing file is a launcher of this or another copy of hmmstream, or a symbolic link to one's script. */
function isOurs({ mark }: Launcher, path: string, script: string): boolean {
  const status = lstatSync(path);
  if (!status.isSymbolicLink()) return status.isFile() && peek(path, 0, mark.length).toString() === mark;
  const target = readlinkSync(path);
  return (dirname(target) === dirname(script) && target.endsWith('.js')) || INSTALLED_SCRIPT.test(target);
}

interface Sharing {
  /** Whether somebody else's program of this name may stay, with a warning. */
  mayKeep?(name: string): boolean;
  warn?: WarningListener;
}

/** Makes a launcher of `script` for each name, and returns their paths. If any name is taken, it makes none. */
export function createLaunchers(
  launcher: Launcher, folder: string, names: readonly string[], script: string, { mayKeep, warn }: Sharing = {},
): string[] {
  function isFree(name: string): boolean {
    const file = launcher.suffixes.map((suffix) => join(folder, name + suffix))
      .find((path) => lstatSync(path, { throwIfNoEntry: false }) && !isOurs(launcher, path, script));
    if (file && !mayKeep?.(name)) {
      const reason = 'this is not hmmstream\'s, so no link was made; choose another folder, or list the names to link';
      throw new HmmstreamError('usage', reason, { file });
    }
    if (file) warn?.(locate('this is not hmmstream\'s, so it was left as it is', { file }));
    return !file;
  }
  try {
    mkdirSync(folder, { recursive: true });
    return names.filter(isFree).map((name) => {
      const path = join(folder, name + launcher.suffixes[0]);
      rmSync(path, { force: true });
      writeFileSync(path, launcher.mark + launcher.body(process.execPath, script, name), { flag: 'wx', mode: 0o777 });
      return path;
    });
  } catch (error) {
    throw asIoError(error, 'make links', folder);
  }
}
