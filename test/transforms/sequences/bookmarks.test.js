// Reading from a bookmark must give the records after it, and all the warnings, of reading the files from their start.
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { unpackBatch } from 'hmmstream';
import { createStage } from '#transforms/core/stage';
import { bookmarkIn } from '#transforms/sequences/bookmarks';
import { leaveBookmarks, sequenceFiles } from '#transforms/sequences/sequence-files';
import { TargetBlock } from '#transforms/sequences/target-block';
import { sampleText } from '../../helpers/gzip-files.js';
import { workspace } from '../../helpers/library.js';

const NOISE = sampleText('fasta', 60_000).toString().replace(/\s/g, '');
const records = (prefix, count) =>
  Array.from({ length: count }, (_, at) => `>${prefix}${at} ${NOISE}\nAC${at % 30 === 29 ? 7 : 'D'}E\n`).join('');

async function read(files, from) {
  const outcome = { names: [], warnings: [], bookmarks: [] };
  const source = sequenceFiles(files, { onWarning: (message) => outcome.warnings.push(message) });
  leaveBookmarks(source, from);
  await pipeline(source, createStage({
    takesBlocks: 'targets',
    transform(input) {
      const block = input instanceof TargetBlock ? input : new TargetBlock({ batch: input });
      if (bookmarkIn(block)) outcome.bookmarks.push([outcome.names.length, structuredClone(bookmarkIn(block)())]);
      for (const batch of block.unpack()) outcome.names.push(...unpackBatch(batch).map(({ name }) => name));
    },
  }).resume());
  return outcome;
}

test('files are read on from each of their bookmarks, between files and within gzip', async (t) => {
  const contents = {
    odd: '>odd\nAC1D\n', a: records('a', 5), b: records('b', 5), c: records('c', 1),
    large: gzipSync(`${records('d', 45)}>chromosome\n${'ACGT\n'.repeat(900_000)}${records('e', 45)}`, { level: 1 }),
    last: '>last\nA*D\n',
  };
  const { folder } = workspace(t, contents);
  const files = Object.keys(contents)
    .map((file) => ({ file, path: join(folder, file), open: () => createReadStream(join(folder, file)) }));
  const { names, warnings, bookmarks } = await read(files);
  t.deepEqual(warnings.map((message) => /^\w+/.exec(message)[0]), ['odd', 'large', 'last']);
  t.deepEqual([...new Set(bookmarks.map(([, bookmark]) => bookmark.files))], [3, 4, 5]);
  t.true(bookmarks.some(([count]) => names[count] === 'e0'));
  for (const [count, bookmark] of bookmarks) {
    const outcome = await read(files, bookmark);
    t.deepEqual([outcome.names, outcome.warnings], [names.slice(count), warnings]);
  }
});
