// Runs the inflating of gzip on threads within the calling thread, with jobs of any size that end in any order.
import { GZIP_JOBS } from '#transforms/io/compression/gzip-jobs';
import { StreamSource } from '#transforms/io/compression/gzip-sources';
import { inflateOnThreads } from '#transforms/io/compression/gzip-threads';
import { release } from '#transforms/threads/shared-memory';
import { uniform } from './random-models.js';

/** `calls` counts the jobs by name. */
export function shuffledThreads(count, seed = 1) {
  const [waiting, random] = [[], uniform(seed)];
  const calls = { inflateFrom: 0, guessRange: 0, replaceMarkers: 0 };
  const call = (job, _cost, ...inputs) => new Promise((resolve) => {
    calls[job]++;
    waiting.push(() => resolve(structuredClone(GZIP_JOBS[job](...inputs))));
    setImmediate(() => waiting.splice(Math.floor(random() * waiting.length), 1)[0]());
  });
  return { count, calls, call, expect() {} };
}

export async function* chunksOf(file, length) {
  for (let at = 0; at < file.length; at += length) yield file.subarray(at, at + length);
}

/** `text` is the size of a job. */
export async function inflateInJobs(file, { text, chunk = 2 ** 16, threads = shuffledThreads(4) }) {
  const texts = [];
  const sizes = { text, leastRange: 1, overlap: Math.max(text, 1000) };
  for await (const bytes of inflateOnThreads(new StreamSource(chunksOf(file, chunk)), threads, sizes)) {
    texts.push(Buffer.from(bytes));
    release(bytes);
  }
  return Buffer.concat(texts);
}
