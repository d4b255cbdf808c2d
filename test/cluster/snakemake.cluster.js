import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import test from 'ava';
import { MAIN } from '../helpers/cli.js';
import { fixture } from '../helpers/files.js';
import { workspace } from '../helpers/library.js';

test('the workflow of docs/cluster.md gives the table of one search', async (t) => {
  const manual = readFileSync(new URL('../../docs/cluster.md', import.meta.url), 'utf8');
  const { folder, read, run } = workspace(t, {
    Snakefile: /```python\n(.*?)```/s.exec(manual)[1],
    hmmstream: `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`,
    'globin.hmm': fixture('globin-hmmer.hmm'),
    'proteins.fa': fixture('proteins.fa'),
  });
  chmodSync(join(folder, 'hmmstream'), 0o755);
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH, XDG_CACHE_HOME: folder };
  execFileSync('snakemake', /^snakemake (.*)/m.exec(manual)[1].split(' '), { cwd: folder, env, stdio: 'pipe' });
  const { stdout } = await run('search -E 0.001 --format tsv globin.hmm proteins.fa');
  t.true(stdout.split('\n').length > 10);
  t.is(read('hits.tsv').toString(), stdout);
});
