// What the path of an output leads to, once its links are followed as open(2) follows them.
import { lstatSync, readdirSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { HmmstreamError } from '../../lib/base/errors.js';

export type Destination
  /** One that the process was given open, as in /dev/stdout or /dev/fd/63. */
  = | { kind: 'descriptor'; descriptor: number }
  /** A device, a named pipe or another process's descriptor: it takes bytes as they come, and cannot be replaced. */
    | { kind: 'stream'; path: string }
  /** It takes everything, and keeps nothing. Node on Windows would make a file named NUL. */
    | { kind: 'null' }
  /** A regular file, or the place for one. `path` has no links in it. */
    | { kind: 'file'; path: string; status?: Stats };

const DESCRIPTOR_FOLDER = /^\/dev\/fd$|^\/proc\/(\d+)(?:\/task\/\d+)?\/fd$/;
const OWN_DESCRIPTORS = '/proc/self/fd';
const OWNER_READS = 0o400;

/** Node has descriptors of its own where a caller left none: event queues, and pipes of which it holds both ends. */
function belongsToNode(descriptor: number): boolean {
  const object = readlinkSync(`${OWN_DESCRIPTORS}/${descriptor}`);
  if (descriptor <= 2 || !object.startsWith('pipe:')) return object.startsWith('anon_inode:');
  return readdirSync(OWN_DESCRIPTORS).map((name) => join(OWN_DESCRIPTORS, name)).some((link) =>
    (lstatSync(link, { throwIfNoEntry: false })?.mode ?? 0) & OWNER_READS && readlinkSync(link) === object);
}

/** On Windows /dev/null is taken too, so that one command line serves every system. */
export function isNullDevice(path: string): boolean {
  return path === '/dev/null' || (process.platform === 'win32' && /^(\\\\\.\\)?nul:?$/i.test(path));
}

export function destinationOf(named: string): Destination {
  if (isNullDevice(named)) return { kind: 'null' };
  // This also refuses a loop of links.
  const status = statSync(named, { throwIfNoEntry: false });
  for (let path = named; ;) {
    // Opening it gives the system's own refusal.
    if (path === '' || path.endsWith('/') || path.endsWith(sep)) return { kind: 'stream', path };
    const folder = realpathSync.native(dirname(path));
    const place = join(folder, basename(path));
    const [isDescriptor, owner] = DESCRIPTOR_FOLDER.exec(folder) ?? [];
    if (isDescriptor) {
      const descriptor = Number(basename(path));
      if (owner && owner !== readlinkSync('/proc/self')) return { kind: 'stream', path: place };
      if (status && !(owner && belongsToNode(descriptor))) return { kind: 'descriptor', descriptor };
      throw new HmmstreamError('io', 'cannot write: the command was given no such descriptor', { file: named });
    }
    if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) {
      return !status || status.isFile() ? { kind: 'file', path: place, status } : { kind: 'stream', path: place };
    }
    // Not `join`, which would take ".." back over a link.
    const link = readlinkSync(place);
    path = isAbsolute(link) ? link : folder + sep + link;
  }
}
