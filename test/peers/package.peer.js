// The package as a user gets it: installed in an empty folder, from a tarball and from a git URL.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import test from 'ava';
import { fixture, fixturePath } from '../helpers/files.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const GLOBIN = fixturePath('globin-hmmer.hmm');
/** Enough copies of the proteins that workers start. */
const COPIES = 100;
const NPM_FLAGS = ['--no-audit', '--no-fund', '--prefer-offline'];

const PROGRAM = `
import { hits, loadModels, rank, readSequences, type AlignedHit } from 'hmmstream';
import { sampleSequences } from 'hmmstream/testing';

export function misordered(): void {
  // @ts-expect-error The record types came with the package.
  readSequences().pipe(rank());
}
const models = await loadModels(process.argv[2]);
hits('proteins.fa', models, { thresholds: { score: 215 }, threads: 2 })
  .toArray((found: AlignedHit[]) => console.log(found.length, sampleSequences(models[0], { count: 3 }).length));
`;

const scratch = mkdtempSync(join(tmpdir(), 'hmmstream-package-'));
const checkout = join(scratch, 'checkout');
test.after.always(() => rmSync(scratch, { recursive: true, force: true }));

const run = (cwd, program, ...words) => promisify(execFile)(program, words, { cwd });

// Packing builds, so it works on a copy: other tests are running the files of this checkout.
test.before(async () => {
  const { stdout } = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of stdout.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, path), join(checkout, path));
  }
  await run(checkout, 'git', 'init');
  await run(checkout, 'git', 'add', '.');
  await run(checkout, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', 'commit', '-m', 'Copy');
});

/** npm clones it, builds and packs, in the same way for `npm pack` as for `npm install` in a project. */
const GIT_URL = `git+${pathToFileURL(checkout)}`;
const project = join(scratch, 'tarball');
const tarballPath = () => join(scratch, readdirSync(scratch).find((name) => name.endsWith('.tgz')));

test.serial('the tarball installs only what users need', async (t) => {
  // It may fetch the development packages, and builds.
  t.timeout(15 * 60_000);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(project, 'proteins.fa'), fixture('proteins.fa').toString().repeat(COPIES));
  await run(scratch, 'npm', 'pack', ...NPM_FLAGS, GIT_URL);
  await run(project, 'npm', 'install', '--engine-strict', ...NPM_FLAGS, tarballPath());
  const files = readdirSync(join(project, 'node_modules/hmmstream'), { recursive: true })
    .filter((path) => path.includes('.'));
  t.deepEqual(files.filter((path) => !/^(package\.json|README\.md|docs\/.*|dist\/.*\.(js|json|cache|wasm|node|txt|d\.ts))$/.test(path)), []);
  t.deepEqual(files.filter((path) => path.startsWith('dist/cli-modules')), []);
  const needed = ['docs/commands.md', 'docs/cluster.md', 'dist/cli/NOTICES.txt'];
  t.deepEqual(needed.filter((path) => !files.includes(path)), []);
});

// hmm2search -T 215 finds only HBB_HUMAN among the proteins.
test.serial('npx hmmstream search runs on workers', async (t) => {
  writeFileSync(join(project, 'watch.cjs'), 'process.once("worker", () => console.error("a worker started"));');
  const { stdout, stderr } = await run(
    project, 'npx', '--no', '--node-options=--require=./watch.cjs',
    'hmmstream', 'search', '--cpu', '2', '-T', '215', '--format', 'tsv', GLOBIN, 'proteins.fa',
  );
  t.is(stdout.match(/^HBB_HUMAN\t/gm).length, COPIES);
  t.regex(stderr, /a worker started/);
});

test.serial('its links run', async (t) => {
  await run(project, 'npx', '--no', 'hmmstream', 'link', 'bin');
  const { stdout } = await run(project, join(project, 'bin/hmmsearch'), '-T', '215', GLOBIN, 'proteins.fa');
  t.is(stdout.match(/^HBB_HUMAN +1\/1/gm).length, COPIES);
});

test.serial('a TypeScript program compiles and runs, with no other package installed', async (t) => {
  writeFileSync(join(project, 'program.ts'), PROGRAM);
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [] };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['program.ts'] }));
  await run(project, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'));
  t.is((await run(project, process.execPath, 'program.js', GLOBIN)).stdout, `${COPIES} 3\n`);
});

test.serial('npm install -g of the git URL gives a command and a library that outlast npm\'s clone', async (t) => {
  t.timeout(15 * 60_000);
  const prefix = join(scratch, 'global');
  await run(scratch, 'npm', 'install', '--global', '--prefix', prefix, ...NPM_FLAGS, GIT_URL);
  const words = ['search', '-T', '215', '--format', 'tsv', GLOBIN, fixturePath('proteins.fa')];
  t.regex((await run(scratch, join(prefix, 'bin/hmmstream'), ...words)).stdout, /^HBB_HUMAN\t/m);
  const program = 'import("hmmstream").then(({ search }) => console.log(typeof search))';
  t.is((await run(join(prefix, 'lib'), process.execPath, '-e', program)).stdout, 'function\n');
  t.deepEqual(readdirSync(join(prefix, 'lib/node_modules')), ['hmmstream']);
  t.false(existsSync(join(prefix, 'lib/node_modules/hmmstream/node_modules/typescript')));
});

// Node 20 takes the bytecode that another of its releases cached, and crashes on it. 20.11 is also an old one.
for (const release of ['20.11.1', '20.19.5'].filter((other) => other !== process.versions.node)) {
  test.serial(`the tarball installs and runs under Node ${release}`, async (t) => {
    t.timeout(5 * 60_000);
    const [runtime, installed] = [join(scratch, `node-${release}`), join(scratch, `under-${release}`)];
    await run(scratch, 'npm', 'install', '--prefix', runtime, ...NPM_FLAGS, `node@${release}`);
    await run(scratch, 'npm', 'install', '--prefix', installed, ...NPM_FLAGS, tarballPath());
    const env = { ...process.env, PATH: join(runtime, 'node_modules/node/bin') + delimiter + process.env.PATH };
    const output = async (program, ...words) => (await promisify(execFile)(program, words, { env })).stdout;
    t.is(await output('node', '--version'), `v${release}\n`);
    const table = await output(
      join(installed, 'node_modules/.bin/hmmstream'),
      'search', '--cpu', '2', '-T', '215', '--format', 'tsv', GLOBIN, join(project, 'proteins.fa'),
    );
    t.is(table.match(/^HBB_HUMAN\t/gm).length, COPIES);
  });
}
