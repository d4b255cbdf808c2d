// Needs Debian's hmmer2 package. Its hmm2build is miscompiled, so the figures for build are the user guide's.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { hmmstream } from '../helpers/cli.js';
import { scratchFolder } from '../helpers/files.js';

const EXAMPLES = '/usr/share/doc/hmmer2/examples';
const tutorial = (name) => join(EXAMPLES, 'tutorial', name);
const PROGRAMS = ['build', 'calibrate', 'align', 'emit', 'convert', 'fetch', 'index'];

async function succeed(t, words) {
  const { status, stdout, stderr } = await hmmstream(words, { cwd: EXAMPLES });
  t.is(status, 0, `${words.join(' ')}: ${stderr}`);
  return stdout;
}

test('every exercise of the seven programs succeeds', async (t) => {
  t.timeout(300_000);
  const path = join(EXAMPLES, 'exercises.sqc');
  const script = String(existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`)));
  const folder = scratchFolder(t);
  const exercises = [...script.matchAll(/^\d.*@hmm2(\w+)@ +(.*)/gm)].filter(([, program]) => PROGRAMS.includes(program));
  t.true(exercises.length > 70);
  for (const [, program, line] of exercises) {
    const words = line.trim().split(/\s+/).map((word) => word.replace(/^%(.*)%$/, (_, name) => join(folder, name)));
    await succeed(t, [program, ...words]);
  }
});

test('the tutorial gives the user guide\'s figures', async (t) => {
  const model = join(scratchFolder(t), 'globin.hmm');
  t.regex(await succeed(t, ['build', model, tutorial('globins50.msf')]), /\(length 143\)\nAverage score: +189\.04 bits/);
  t.regex(await succeed(t, ['calibrate', '--seed', '1051632537', model]), /mu +: +-39\.897396\nlambda : +0\.226086/);
  const report = execFileSync('hmm2search', ['--cpu', '0', model, tutorial('Artemia.fa')], { encoding: 'utf8' });
  t.regex(report, /^S13421 .* 474\.3 +\S+ +9$/m);
});

for (const mode of ['-F', '-f', '-g', '-s']) {
  test(`a model built with ${mode} aligns as in hmm2align`, async (t) => {
    const model = join(scratchFolder(t), 'globin.hmm');
    const seed = tutorial('globins50.msf');
    await succeed(t, ['build', mode, model, seed]);
    const words = ['-q', '--outformat=clustal', '--mapali', seed, '--withali', seed, model, tutorial('globins630.fa')];
    const expected = execFileSync('hmm2align', words, { encoding: 'utf8', maxBuffer: 2 ** 24 });
    t.true(await succeed(t, ['align', ...words]) === expected);
  });
}
