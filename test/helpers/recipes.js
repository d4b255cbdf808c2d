// Runs the commands of docs/recipes.md.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { MAIN } from './cli.js';
import { workspace } from './library.js';

const MOCKS = new URL('mock-slurm/', import.meta.url);
const SECTIONS = readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8').split(/^## /m).slice(1);

/** Follows the first `steps` scripts under a heading, and gives a function that reads the files that they made. */
export function follow(t, heading, files, steps = Infinity) {
  const { folder, read, write } = workspace(t, { calls: '', now: '0\n' });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    write(name, content);
  }
  symlinkSync(MAIN, join(folder, 'hmmstream'));
  const PATH = [folder, fileURLToPath(MOCKS), dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, MOCK: folder, NODE_OPTIONS: `--import=${new URL('virtual-clock.js', MOCKS)}` };
  const scripts = [...SECTIONS.find((section) => section.startsWith(heading)).matchAll(/^```sh\n(.*?)^```/gms)];
  for (const [, script] of scripts.slice(0, steps)) {
    execFileSync('bash', ['-e', '-o', 'pipefail', '-c', script], { cwd: folder, env, stdio: 'pipe' });
  }
  return (name) => (name.endsWith('.gz') ? gunzipSync(read(name)) : read(name)).toString();
}

/** The records of FASTA, as pairs of a name and its residues. */
export const fastaRows = (text) =>
  text.split(/^>/m).slice(1).map((record) => [/\S+/.exec(record)[0], record.split('\n').slice(1).join('')]);
