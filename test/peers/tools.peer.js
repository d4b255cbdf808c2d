// The small programs against HMMER 3's and Easel's (Debian: hmmer, hmmer-examples).
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { MAIN } from '../helpers/cli.js';
import { workspace } from '../helpers/library.js';
import { outcomeOf, subcommandOf, TOOL_FILES, TOOL_RUNS } from '../helpers/tool-runs.js';

const EASEL = '/usr/share/doc/hmmer/examples/easel/miniapps';

for (const [program, lines] of Object.entries(TOOL_RUNS)) {
  test(`${program} gives the same bytes`, (t) => {
    const { folder, write } = workspace(t, TOOL_FILES);
    const peer = program.startsWith('esl-') ? `${folder}/${program}` : program;
    if (peer !== program) {
      write(program, gunzipSync(readFileSync(`${EASEL}/${program}.gz`)));
      chmodSync(peer, 0o755);
    }
    const runner = (file, ...first) => (words) =>
      execFileSync(file, [...first, ...words], { cwd: folder, encoding: 'latin1' });
    for (const line of lines) {
      const ours = outcomeOf(folder, line, runner(process.execPath, MAIN, subcommandOf(program)));
      t.is(ours, outcomeOf(folder, line, runner(peer)), line);
    }
  });
}
