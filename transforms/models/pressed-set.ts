// Checks a `.h3m` against the other files of its pressed library. It has no count and no end mark of its own, so
// when it is cut between two models only they can tell.
import { readFileSync, statSync } from 'node:fs';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import { FILTER_MAGIC } from '../../lib/formats/models/signature.js';
import { checkIndexSize, indexedOffsets } from '../../lib/formats/models/ssi.js';
import { peek } from './model-encoding.js';

/** A `.h3f` record ends with its offsets in `.h3m`, `.h3f` and `.h3p`, a composition and the magic number. */
const FILTER_END_BYTES = 3 * 8 + 20 * 4 + 4;

/** Where each file says that the last model starts, if it says so. */
const WITNESSES: Record<string, (path: string, size: number) => number | undefined> = {
  '.h3i'(path, size) {
    checkIndexSize(size);
    const offsets = indexedOffsets(readFileSync(path));
    return offsets.length > 0 ? offsets.reduce((a, b) => Math.max(a, b)) : undefined;
  },
  '.h3f'(path, size) {
    if (size < FILTER_END_BYTES) return undefined;
    const end = peek(path, size - FILTER_END_BYTES, FILTER_END_BYTES);
    const isSound = end.readUInt32LE(FILTER_END_BYTES - 4) === FILTER_MAGIC && end.readBigUInt64LE(8) < size;
    return isSound ? Number(end.readBigUInt64LE()) : undefined;
  },
};

/** A file that is missing or damaged shows nothing: the models can be searched without it. */
function lastOffsetIn(stem: string, suffix: string): number | undefined {
  try {
    const status = statSync(stem + suffix);
    return status.isFile() ? WITNESSES[suffix](stem + suffix, status.size) : undefined;
  } catch (error) {
    if (asIoError(error, 'read') instanceof HmmstreamError) return undefined;
    throw error;
  }
}

/** Fails if `path` is a `.h3m` that lacks models which were pressed into it. Any other path passes. */
export function checkPressedSet(path: string): void {
  const status = path.endsWith('.h3m') ? statSync(path, { throwIfNoEntry: false }) : undefined;
  if (!status?.isFile()) return;
  const stem = path.slice(0, -'.h3m'.length);
  for (const suffix of Object.keys(WITNESSES)) {
    const offset = lastOffsetIn(stem, suffix);
    if (offset === undefined) continue;
    if (offset < status.size) return;
    const evidence = `it ends at byte ${status.size}, but ${stem}${suffix} has a model at byte ${offset}`;
    const reason = `the file is cut short, or the pressed files do not belong together: ${evidence}`;
    throw new HmmstreamError('format', `${reason}; press the library again`, { file: path });
  }
}
