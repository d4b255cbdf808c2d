// The expected output of a command that is killed and run again is that of the same command without --work-dir.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { assertFatal, start } from '../../helpers/cli.js';
import { fixture } from '../../helpers/files.js';
import { workspace } from '../../helpers/library.js';

const FILES = { 'a.hmm': fixture('globin-hmmer.hmm'), 'a.fa': fixture('proteins.fa').toString().repeat(100) };

test('a search that is killed goes on from its parts, in any format', async (t) => {
  const { run, folder } = workspace(t, FILES);
  const names = () => (existsSync(join(folder, 'work')) ? readdirSync(join(folder, 'work'), { recursive: true }) : []);
  const { child, finished } = start('pfam --cpu 0 -E 1e9 --work-dir work a.hmm a.fa'.split(' '), { cwd: folder });
  while (child.exitCode === null && !names().some((name) => name.endsWith('.part'))) await setTimeout(5);
  child.kill('SIGKILL');
  await finished;

  const resumed = await run('pfam --cpu 2 -E 1e9 --format tsv --work-dir work a.hmm a.fa');
  t.regex(resumed.stderr, /^Going on after the \d+ sequences that .* holds\nThe parts stay in/);
  t.is(resumed.stdout, (await run('pfam -E 1e9 --format tsv a.hmm a.fa')).stdout);
  t.false(names().some((name) => name.endsWith('.draft')));
});

test('a pipe is refused by name, and so is a work folder that cannot be made', async (t) => {
  const { run } = workspace(t, FILES);
  const piped = await run('search --work-dir work a.hmm -', { input: '>a\nACD\n' });
  assertFatal(t, piped, /standard input: --work-dir needs files/);
  assertFatal(t, await run('search --work-dir a.fa a.hmm a.fa'), /cannot make the work folder/);
});
