// Another platform must print what this one prints, which the other tests compare with HMMER.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { hmmstream } from './cli.js';
import { fixture, fixturePath } from './files.js';

const COMMANDS = [
  'search --cpu 2 --format tsv globin.hmm proteins.fa.gz',
  'pfam --forward --format ndjson globin-parts.hmm globins.fa',
  'build - globins.afa',
  'search --engine hmmer3 --cpu 2 --format ndjson globin-parts-hmmer3.hmm proteins.fa.gz',
  'build --engine hmmer3 - globins.afa',
  'hmmalign3 helix-hmmer3.hmm globins.fa',
];

/** Holds the fixtures, and is where commands run. */
export const folder = mkdtempSync(join(tmpdir(), 'hmmstream-platform-'));
cpSync(fixturePath(''), folder, { recursive: true });
writeFileSync(join(folder, 'proteins.fa.gz'), gzipSync(fixture('proteins.fa')));
test.after.always(() => rmSync(folder, { recursive: true, force: true }));

export const run = async (program, words, env) =>
  (await promisify(execFile)(program, words, { cwd: folder, env: { ...process.env, ...env } })).stdout;

/** Unpacks Node 22 for a platform into `folder`/package. */
export async function fetchNode(platform) {
  await run('tar', ['xf', (await run('npm', ['pack', '--silent', '--prefer-offline', `node-${platform}@22`])).trim()]);
}

const undated = (text) => text.replace(/^DATE .*\n/gm, '');

/** Declares a test for each command. `runThere(words)` gives its standard output on the other platform. */
export function testSameOutput(platform, runThere) {
  for (const words of COMMANDS.map((line) => line.split(' '))) {
    test.serial(`${platform} prints the same for ${words.join(' ')}`, async (t) => {
      const { status, stdout } = await hmmstream(words, { cwd: folder });
      t.is(status, 0);
      t.true(stdout.length > 500);
      t.is(undated(await runThere(words)), undated(stdout));
    });
  }
}
