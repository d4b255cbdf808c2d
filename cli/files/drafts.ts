// A file's next content, which waits in a draft until it is whole. The draft is then renamed over the file, which is
// atomic, if the result is the same file to everyone who uses it. Otherwise it is copied into the file.
import {
  accessSync, closeSync, constants, fchmodSync, fchownSync, fstatSync, fsyncSync, ftruncateSync, openSync, readSync,
  renameSync, type Stats, statSync, unlinkSync, writeFileSync, writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { asIoError } from '../../lib/base/errors.js';
import { clearDeadDrafts, createRunFile, type RunFile } from './run-files.js';

const { O_APPEND, O_CREAT, O_RDONLY, O_WRONLY, W_OK, X_OK } = constants;
const OWNER_ONLY = 0o600;
const AS_UMASK_ALLOWS = 0o666;
const PERMISSIONS = 0o7777;
const COPY_BYTES = 2 ** 20;
/** The system keeps one appending write in one piece, whoever else appends. */
const APPEND_BYTES = 2 ** 30;

const statusOf = (path: string): Stats | undefined => statSync(path, { throwIfNoEntry: false });

function withDescriptor(path: string, flags: number, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Each block is valid until the next is asked for. */
function* blocksOf(descriptor: number, start = 0, end = Infinity, blockBytes = COPY_BYTES): Generator<Buffer> {
  const last = Math.min(end, fstatSync(descriptor).size);
  const block = Buffer.allocUnsafe(Math.max(Math.min(blockBytes, last - start), 0));
  for (let position = start, length = 1; position < last && length > 0; position += length) {
    length = readSync(descriptor, block, 0, Math.min(block.length, last - position), position);
    yield block.subarray(0, length);
  }
}

function writeAt(descriptor: number, start: number, blocks: Iterable<Buffer>): void {
  let position = start;
  for (const block of blocks) {
    for (let done = 0; done < block.length;) {
      done += writeSync(descriptor, block, done, block.length - done, position + done);
    }
    position += block.length;
  }
}

/** A network file system may report a full disk or quota only now. Some others have nothing to flush. */
function flush(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

/** Fails as open(2) would, but changes nothing. */
export function checkWritable(path: string, append: boolean): void {
  if (statusOf(path)) withDescriptor(path, O_WRONLY | (append ? O_APPEND : 0), () => {});
  else accessSync(dirname(path), W_OK | X_OK);
}

export function createDraft(path: string): RunFile {
  const existing = statusOf(path);
  clearDeadDrafts(path);
  try {
    return createRunFile(path, 'tmp', existing ? existing.mode & OWNER_ONLY : AS_UMASK_ALLOWS);
  } catch (error) {
    if (!existing) throw error;
  }
  // The file can be written, but its folder cannot.
  try {
    const draft = createRunFile(join(tmpdir(), basename(path)), 'tmp', OWNER_ONLY);
    unlinkSync(draft.path);
    return draft;
  } catch (error) {
    throw asIoError(error, `keep a draft of ${path} in the temporary folder (TMPDIR chooses another)`, tmpdir());
  }
}

/** Node can neither read nor copy an access control list, but POSIX has ls mark a file that has one. */
async function hasAccessList(...paths: string[]): Promise<boolean> {
  if (process.platform === 'win32') return false;
  const { spawnSync } = await import('node:child_process');
  return /^\S{10}\+/m.test(spawnSync('ls', ['-ldn', ...paths], { encoding: 'latin1' }).stdout ?? '');
}

/** Whether the draft could take the file's place, with its owner, group and mode. If not, the file is untouched. */
async function renameOver(path: string, draft: RunFile, existing: Stats | undefined): Promise<boolean> {
  if (existing && await hasAccessList(path, draft.path)) return false;
  flush(draft.descriptor);
  try {
    const { uid, gid, mode } = fstatSync(draft.descriptor);
    if (existing && (existing.uid !== uid || existing.gid !== gid)) {
      fchownSync(draft.descriptor, existing.uid, existing.gid);
    }
    if (existing && existing.mode !== mode) fchmodSync(draft.descriptor, existing.mode & PERMISSIONS);
    renameSync(draft.path, path);
    return true;
  } catch {
    return false;
  }
}

/** As `renameOver`, with a second draft that holds the file and then the addition. */
async function renameExtended(path: string, addition: RunFile, existing: Stats): Promise<boolean> {
  let whole: RunFile | undefined;
  try {
    const { descriptor } = whole = createRunFile(path, 'tmp', existing.mode & OWNER_ONLY);
    const copy = (source: number): void => {
      for (const block of blocksOf(source)) writeFileSync(descriptor, block);
    };
    withDescriptor(path, O_RDONLY, copy);
    copy(addition.descriptor);
    return await renameOver(path, whole, existing);
  } catch {
    return false;
  } finally {
    whole?.discard();
  }
}

/** Runs `grow`, which adds to the end of a file, and takes that back if the disk has no room for it all. */
function growOrRestore(descriptor: number, grow: () => void): void {
  const { size } = fstatSync(descriptor);
  try {
    grow();
    flush(descriptor);
  } catch (error) {
    ftruncateSync(descriptor, size);
    throw error;
  }
}

/** The part past the old end goes first, so that a full disk is met while the old content is still whole. */
function copyOver(descriptor: number, draft: RunFile): void {
  const { size } = fstatSync(descriptor);
  growOrRestore(descriptor, () => writeAt(descriptor, size, blocksOf(draft.descriptor, size)));
  writeAt(descriptor, 0, blocksOf(draft.descriptor, 0, size));
  ftruncateSync(descriptor, fstatSync(draft.descriptor).size);
  flush(descriptor);
}

function copyAfter(descriptor: number, draft: RunFile): void {
  growOrRestore(descriptor, () => {
    for (const block of blocksOf(draft.descriptor, 0, Infinity, APPEND_BYTES)) writeFileSync(descriptor, block);
  });
}

/** Makes the draft the file's content. A copy is synchronous, so that no signal handler ends it halfway. */
export async function replaceWith(path: string, draft: RunFile): Promise<void> {
  const existing = statusOf(path);
  if ((existing?.nlink ?? 1) === 1 && await renameOver(path, draft, existing)) return;
  withDescriptor(path, O_WRONLY | (existing ? 0 : O_CREAT), (descriptor) => copyOver(descriptor, draft));
}

/** Adds the draft to the end of the file. Without the lock, a rename could drop what another run has just added. */
export async function extendWith(path: string, draft: RunFile, isLocked: boolean): Promise<void> {
  const existing = statusOf(path);
  if (isLocked && !existing) return replaceWith(path, draft);
  if (isLocked && existing?.nlink === 1 && await renameExtended(path, draft, existing)) return;
  withDescriptor(path, O_WRONLY | O_APPEND | (existing ? 0 : O_CREAT), (descriptor) => copyAfter(descriptor, draft));
}
