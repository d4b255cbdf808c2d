// Damages gzip files at random: inflating them on threads must give zlib's text, or an error where zlib has one.
import { constants, gzipSync } from 'node:zlib';
import { collect, feed } from 'hmmstream/testing';
import { gunzipStage } from '#transforms/io/compression/gzip';
import { inBgzf, sampleText } from '../helpers/gzip-files.js';
import { inflateInJobs, shuffledThreads } from '../helpers/gzip-threads.js';
import { testMutations } from '../helpers/mutation.js';

async function agreesWithZlib(file, random) {
  const expected = await collect(feed(file), gunzipStage()).then(Buffer.concat, () => undefined);
  const threads = shuffledThreads(4, Math.floor(1e6 * random()));
  const text = await inflateInJobs(file, { text: 300 + Math.floor(2000 * random()), threads }).catch((error) => {
    if (!expected) throw error;
  });
  return Boolean(expected && text?.equals(expected));
}

const fasta = sampleText('fasta', 3000);

testMutations([
  ['gzip in small blocks', gzipSync(fasta, { memLevel: 1 })],
  ['gzip of long matches', gzipSync(sampleText('repeats', 6000), { memLevel: 1 })],
  ['gzip of several members', Buffer.concat([{ level: 0 }, { strategy: constants.Z_FIXED }, {}].map((options) =>
    gzipSync(fasta.subarray(0, 700), options)))],
  ['gzip within gzip', gzipSync(gzipSync(fasta, { memLevel: 1 }), { level: 0 })],
  ['BGZF on threads', inBgzf(fasta, 400)],
].map((target) => [...target, agreesWithZlib]), ['\x1f\x8b\x08\0\0\0\0\0\0\x03', '\0\0\xff\xff']);
