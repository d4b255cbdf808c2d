// The status line, in the real terminal that util-linux's `script` provides.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import test from 'ava';
import { MAIN } from '../helpers/cli.js';

const SLOW_INPUT = 'for _ in 1 2 3 4 5 6 7 8; do cat fixtures/proteins.fa; sleep 0.5; done';

async function inTerminal(words) {
  const line = `${SLOW_INPUT} | "$NODE" "$MAIN" ${words}`;
  const env = { ...process.env, NODE: process.execPath, MAIN };
  return (await promisify(execFile)('script', ['-qec', line, '/dev/null'], { env, maxBuffer: 2 ** 24 })).stdout;
}

/** What stays on the screen: a carriage return starts its line again, and each status erases the rest. */
const visible = (raw) => raw.split('\r\n').map((line) => line.split('\r').at(-1).replace('\x1b[K', ''));

for (const words of ['pfam fixtures/globin-parts.hmm', 'search --format tsv fixtures/globin.hmm | cat']) {
  test(`progress leaves no trace among the results of ${words}`, async (t) => {
    const [shown, quiet] = await Promise.all([words, words.replace(' ', ' --quiet ')].map(inTerminal));
    t.regex(shown, /\d+ sequences {2}\S+ residues\/s {2}~\d+ hits/);
    t.notRegex(quiet, /residues\/s/);
    t.deepEqual(visible(shown), visible(quiet));
  });
}
