// Inflates what other compressors write (Debian: gzip, pigz, libdeflate-tools, isal, tabix).
import { execSync } from 'node:child_process';
import test from 'ava';
import { fixture } from '../helpers/files.js';
import { sampleText } from '../helpers/gzip-files.js';
import { inflateInJobs, shuffledThreads } from '../helpers/gzip-threads.js';

const TEXT = Buffer.concat([
  sampleText('fasta', 1_500_000), Buffer.from(fixture('globin.hmm')), sampleText('dna', 300_000),
  sampleText('gzip', 100_000), Buffer.alloc(500_000, 'N'), sampleText('repeats', 200_000),
  sampleText('skewed', 200_000),
]);

for (const command of [
  'gzip -1', 'gzip -9', 'gzip --rsyncable', 'pigz', 'pigz --independent', 'pigz --huffman', 'libdeflate-gzip -1',
  'libdeflate-gzip -12', 'igzip -0', 'igzip -1', 'igzip -3', 'bgzip', 'bgzip -l 0',
]) {
  test.serial(`the output of ${command}`, async (t) => {
    const file = execSync(`${command} -c`, { input: TEXT, maxBuffer: Infinity });
    for (const text of [20_000, 400_000]) {
      const threads = shuffledThreads(8);
      t.true((await inflateInJobs(file, { text, threads })).equals(TEXT));
      t.true(threads.calls.guessRange > 0);
    }
  });
}
