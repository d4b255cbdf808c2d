// A pipe gives its bytes in order, and without delay, whether they are copied or lent.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { constants, createWriteStream, openSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { TAKES_LENT_CHUNKS } from '#transforms/io/lent-chunks';
import { readPipe } from '#transforms/io/read-pipe';
import { isBorrowed, release } from '#transforms/threads/shared-memory';
import { scratchFolder } from '../../helpers/files.js';

const unlessWindows = process.platform === 'win32' ? test.skip : test;
const noise = (bytes) => createHash('shake128', { outputLength: bytes }).update('seed').digest();

async function openPipe(t) {
  const path = join(scratchFolder(t), 'pipe');
  execFileSync('mkfifo', [path]);
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const writer = createWriteStream(path);
  await once(writer, 'open');
  return { writer, pipe: readPipe(descriptor) };
}

unlessWindows('lent chunks hold the bytes, even if their reader writes in front of them', async (t) => {
  const { writer, pipe } = await openPipe(t);
  const bytes = noise(9e6);
  const seen = [];
  let lent = 0;
  pipe.emit(TAKES_LENT_CHUNKS);
  pipe.on('data', (chunk) => {
    seen.push(Buffer.from(chunk));
    if (!isBorrowed(chunk)) return;
    lent++;
    Buffer.from(chunk.buffer, 0, chunk.byteOffset).fill(0);
    release(chunk);
  });
  // Each part must come out before the next goes in.
  for (let sent = 0, size = 1; sent < bytes.length; size *= 7) {
    writer.write(bytes.subarray(sent, sent = Math.min(sent + size, bytes.length)));
    while (seen.reduce((total, { length }) => total + length, 0) < sent) await once(pipe, 'data');
  }
  writer.end();
  await once(pipe, 'end');
  t.true(Buffer.concat(seen).equals(bytes));
  t.true(lent >= 3);
});

unlessWindows('nothing is lent unasked', async (t) => {
  const { writer, pipe } = await openPipe(t);
  const bytes = noise(3e6);
  writer.end(bytes);
  const chunks = await pipe.toArray();
  t.false(chunks.some(isBorrowed));
  t.true(Buffer.concat(chunks).equals(bytes));
});
