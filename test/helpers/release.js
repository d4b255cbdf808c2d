import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The folder of an earlier commit, built with today's packages and without the add-on. It is kept for later runs. */
export function builtRelease(commit) {
  const folder = join(ROOT, 'node_modules/.cache/hmmstream', `release-${commit}`);
  if (existsSync(folder)) return folder;
  const draft = `${folder}.${process.pid}`;
  mkdirSync(draft, { recursive: true });
  try {
    const archive = execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 2 ** 30 });
    execFileSync('tar', ['-x', '-C', draft], { input: archive });
    symlinkSync(join(ROOT, 'node_modules'), join(draft, 'node_modules'));
    execFileSync('npm', ['run', 'build'], { cwd: draft, env: { ...process.env, CC: 'false' }, stdio: 'pipe' });
    renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
