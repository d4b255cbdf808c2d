// Expected behaviour is that of open(2) with O_TRUNC or O_APPEND, but for files that stay whole until the end.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync, chownSync, closeSync, linkSync, lstatSync, mkdirSync, openSync, readdirSync, readFileSync, statSync,
  symlinkSync, utimesSync,
} from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { withOutput, withOutputs } from '#cli/files/output';
import { workspace } from '../../helpers/library.js';

const OUTPUT_MODULE = import.meta.resolve('#cli/files/output');
const NOBODY = 65_534;
const onLinux = process.platform === 'linux' ? test : test.skip;
const asRoot = process.getuid?.() === 0 ? onLinux : test.skip;

const put = (path, text, options) => withOutput(path, (sink) => pipeline([text], sink), options);
const hiddenIn = (folder) => readdirSync(folder).filter((name) => name.startsWith('.'));

function place(t, files) {
  const space = workspace(t, files);
  return { ...space, at: (name) => join(space.folder, name), text: (name) => space.read(name).toString() };
}

/** Runs a shell line in which `program` is a Node that runs `code`, with `put` at hand. */
function inShell(cwd, code, line = 'program') {
  const PROGRAM = `import { pipeline } from 'node:stream/promises';
    import { checkOutput, withOutput } from '${OUTPUT_MODULE}';
    const put = ${put}; try { ${code} } catch (error) { console.error(error.message); }`;
  const env = { ...process.env, PROGRAM, NODE: process.execPath };
  return spawnSync('sh', ['-c', `program() { "$NODE" --input-type=module -e "$PROGRAM"; }; ${line}`], {
    cwd, env, encoding: 'utf8',
  });
}

test('a file is replaced by a rename, keeps its mode, and has a draft that only its owner reads', async (t) => {
  const { at, folder, text } = place(t, { out: 'old' });
  chmodSync(at('out'), 0o640);
  const reader = openSync(at('out'), 'r');
  await withOutput(at('out'), async (sink) => {
    await pipeline(['new'], sink);
    t.deepEqual(hiddenIn(folder).map((name) => statSync(at(name)).mode & 0o077), [0]);
    t.is(text('out'), 'old');
  });
  t.deepEqual([text('out'), readFileSync(reader, 'utf8'), statSync(at('out')).mode & 0o777], ['new', 'old', 0o640]);
  t.deepEqual(hiddenIn(folder), []);
  closeSync(reader);
});

test('hard links stay one file, whether it grows, shrinks, is added to, or the work fails', async (t) => {
  const { at, text } = place(t, { out: 'old' });
  linkSync(at('out'), at('twin'));
  const long = 'a long text '.repeat(200_000);
  await put(at('out'), long);
  t.true(text('twin') === long);
  await put(at('out'), 'ab');
  await put(at('out'), 'c', { append: true });
  await t.throwsAsync(withOutput(at('out'), (sink) => pipeline(['x'], sink).then(() => Promise.reject(new Error()))));
  t.is(text('twin'), 'abc');
});

test('links are followed, also to a file that is not there yet, and through ".."', async (t) => {
  const { at, text } = place(t);
  mkdirSync(at('deep/inner'), { recursive: true });
  symlinkSync('deep/inner', at('short'));
  symlinkSync('short/../made', at('second'));
  symlinkSync('second', at('out'));
  await put(at('out'), 'new');
  t.is(text('deep/made'), 'new');
  t.true(lstatSync(at('out')).isSymbolicLink());
});

test('what cannot be written is refused before the work', async (t) => {
  const { at, folder } = place(t, { file: '' });
  symlinkSync('loop', at('loop'));
  const refusals = [
    [folder, /it is a directory/], [at('no/out'), /no such file/], [at('file/out'), /not a directory/],
    [`${at('new')}/`, /no such file/], ['', /no such file/], [at('loop'), /symbolic links/],
    [at('n'.repeat(300)), /too long/], ['/dev/fd/987', /no such descriptor/],
  ];
  for (const [path, message] of refusals) await t.throwsAsync(withOutput(path, () => t.fail(path)), { message });
  await t.throwsAsync(withOutputs([at('file'), `${folder}/./file`], () => t.fail()), { message: /two outputs/ });
  t.deepEqual(readdirSync(folder), ['file', 'loop']);
});

test('the longest name has room for a draft', async (t) => {
  const { at, text } = place(t);
  await put(at('𝄞'.repeat(63)), 'new');
  t.is(text('𝄞'.repeat(63)), 'new');
});

onLinux('every name of an open descriptor writes to it, where it stands', (t) => {
  const { at, folder, text } = place(t, { log: 'before\n' });
  symlinkSync('/dev/stdout', at('link'));
  const names = ['/dev/stdout', '/dev/fd/1', '/proc/self/fd/1', 'link', '/dev/stderr', '/dev/fd/3'];
  const code = `for (const name of ${JSON.stringify(names)}) await put(name, name + '\\n');`;
  inShell(folder, code, '{ program; echo after; } >> log 2>&1 3>&1');
  t.is(text('log'), `before\n${names.join('\n')}\nafter\n`);
});

onLinux('a descriptor that is for reading, or is Node\'s own, is refused', (t) => {
  const { folder, text } = place(t, { input: 'kept' });
  const code = `for (let at = 3; at < 15; at++) await put('/dev/fd/' + at, 'x').then(() => console.log(at), () => {});`;
  t.like(inShell(folder, code, 'program 3< input'), { status: 0, stdout: '' });
  t.is(text('input'), 'kept');
});

test('concurrent appends all arrive, each in one piece', async (t) => {
  const { at, folder, text } = place(t);
  const code = `for (let n = 0; n < 10; n++) await put('out', process.pid + ':' + n + '\\n', { append: true });`;
  inShell(folder, code, 'program & program & program & program & wait');
  t.is(new Set(text('out').match(/^\d+:\d$/gm)).size, 40);
  t.deepEqual(readdirSync(folder), ['out']);
  t.is(statSync(at('out')).nlink, 1);
});

test('a rerun clears what dead runs left, and nothing else', async (t) => {
  const kept = ['.out.abc-1-abc.tmp', '.out.notes.tmp', '.other.abc-1-abc.tmp'];
  const silent = ['.out.def-1-def.tmp', '.out.def-1-def.lock'];
  const { at, folder, text } = place(t, Object.fromEntries([...kept, ...silent].map((name) => [name, ''])));
  const kill = `() => process.kill(process.pid, 'SIGKILL')`;
  inShell(folder, `await put('out', 'lost', { exclusively: ${kill} });`,
    `mv .out.def-1-def.lock aside; program; mv aside .out.def-1-def.lock`);
  t.is(hiddenIn(folder).length, kept.length + silent.length + 2);
  for (const name of [...silent, ...kept.slice(1)]) utimesSync(at(name), 0, 0);
  await put(at('out'), 'new', { append: true });
  t.is(text('out'), 'new');
  t.deepEqual(hiddenIn(folder).sort(), kept.sort());
});

test('the draft of a run that is still at work is left to it', async (t) => {
  const { at, folder, text } = place(t);
  await withOutput(at('out'), (sink) => {
    inShell(folder, 'await put("out", "quick");');
    t.is(hiddenIn(folder).length, 1);
    return pipeline(['slow'], sink);
  });
  t.is(text('out'), 'slow');
});

onLinux('a file that reaches its size limit is left as it was, also when it is written in place', (t) => {
  const { at, folder, text } = place(t, { out: 'o'.repeat(400) });
  linkSync(at('out'), at('twin'));
  const { stderr } = inShell(folder, 'await put("out", "n".repeat(400), { append: true });', 'ulimit -f 1; program');
  t.regex(stderr, /out: cannot write: the file is too large/);
  t.is(text('out'), 'o'.repeat(400));
});

asRoot('a file keeps its owner and group', async (t) => {
  const { at } = place(t, { out: 'old' });
  chownSync(at('out'), 1234, 2345);
  await put(at('out'), 'new');
  await put(at('out'), 'er', { append: true });
  t.like(statSync(at('out')), { uid: 1234, gid: 2345, size: 5 });
});

for (const [kind, mode] of [['read-only', 0o555], ['shared', 0o777], ['sticky', 0o1777]]) {
  asRoot(`another user's writable file in a ${kind} folder is written, and stays theirs`, (t) => {
    const { at, folder, text } = place(t, { out: 'old', locked: 'old' });
    chmodSync(at('out'), 0o666);
    chmodSync(folder, mode);
    const { stderr } = inShell(folder, `process.setgid(${NOBODY}); process.setuid(${NOBODY});
      await put('out', 'new'); await put('out', 'er', { append: true }); await put('locked', 'new');`);
    t.is(stderr, 'locked: cannot write: permission denied\n');
    t.deepEqual([text('out'), text('locked'), statSync(at('out')).uid, hiddenIn(folder)], ['newer', 'old', 0, []]);
  });
}

const canMount = spawnSync('unshare', ['--mount', 'true']).status === 0;
(canMount ? test : test.skip)('a bind-mounted file is written', (t) => {
  const { folder, text } = place(t, { real: 'old', out: '' });
  const code = 'await put("out", "new"); await put("out", "er", { append: true });';
  inShell(folder, code, `unshare --mount sh -c 'mount --bind real out && "$NODE" --input-type=module -e "$PROGRAM"'`);
  t.deepEqual([text('real'), hiddenIn(folder)], ['newer', []]);
});

onLinux('when the reader of a named pipe leaves, the file beside it is finished', async (t) => {
  const { at, text } = place(t);
  execFileSync('mkfifo', [at('pipe')]);
  const reader = openSync(at('pipe'), 'r+');
  await withOutputs([at('pipe'), at('out')], async (sinks) => {
    closeSync(reader);
    for (const sink of sinks) await pipeline(['one', 'two'], sink);
  });
  t.is(text('out'), 'onetwo');
});

const WITHOUT_READER = [['stops', '', []], ['goes on for a later file', 'checkOutput("out");', ['out']]];

for (const [outcome, opening, files] of WITHOUT_READER) {
  onLinux(`when the only reader leaves, the work ${outcome}`, (t) => {
    const { folder } = place(t);
    const code = `${opening} await put('/dev/fd/3', 'x'.repeat(2 ** 20)); await put('out', 'new');`;
    inShell(folder, code, 'program 3>&1 | true');
    t.deepEqual(readdirSync(folder), files);
  });
}
