// hmmpress, hmmfetch3 and hmmstat. The hashes and the table are those of HMMER 3.3.2 for the same commands.
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import test from 'ava';
import { fixture } from '../../helpers/files.js';
import { namesIn, workspace } from '../../helpers/library.js';

const TEXT = fixture('globin-parts-hmmer3.hmm').toString();
const BINARY = fixture('globin-parts.h3m');
const KEYS = '# wanted\nglobin_back and more\n\nXX00001.1\n';

const digest = (bytes) => createHash('sha256').update(bytes).digest('hex').slice(0, 16);
const afterFirstLine = (text) => text.slice(text.indexOf('\n'));

function assertError(t, { status, stderr }, pattern) {
  t.is(status, 1);
  t.regex(stderr, /^\nError: .*\n\n$/);
  t.regex(stderr, pattern);
}

test('hmmpress writes the very bytes that HMMER does', async (t) => {
  const { run, read } = workspace(t, { lib: BINARY });
  t.regex((await run('hmmpress lib')).stdout, /^Pressed and indexed 3 HMMs \(3 names and 3 accessions\)\.$/m);
  t.deepEqual(read('lib.h3m'), BINARY);
  t.deepEqual(['f', 'i', 'p'].map((letter) => digest(read(`lib.h3${letter}`))), [
    'ca8cc1549b1de0bb', '7eca9ef05c7d3a8a', '657dea3b788dd679',
  ]);
});

test('hmmpress leaves what is there, unless it is forced and succeeds', async (t) => {
  const { run, read, write, folder } = workspace(t, { lib: TEXT + TEXT, 'lib.h3f': 'old' });
  assertError(t, await run('hmmpress lib'), /lib\.h3f: the file already exists; -f/);
  assertError(t, await run('hmmpress -f lib'), /the name globin_front is used more than once/);
  write('lib', TEXT.slice(0, -500));
  assertError(t, await run('hmmpress -f lib'), /globin_back/);
  assertError(t, await run('hmmpress -'), /only a plain file/);
  t.deepEqual([readdirSync(folder).sort(), String(read('lib.h3f'))], [['lib', 'lib.h3f'], 'old']);
});

test('hmmfetch3 writes a model as HMMER does, from text or from a pressed library alone', async (t) => {
  const { run } = workspace(t, { text: TEXT, 'pressed.h3m': BINARY });
  const expected = afterFirstLine(TEXT.split(/(?<=^\/\/\n)/m)[1]);
  t.is(afterFirstLine((await run('hmmfetch3 text globin_middle')).stdout), expected);
  t.is(afterFirstLine((await run('hmmfetch3 pressed XX00002.3')).stdout), expected);
  assertError(t, await run('hmmfetch3 text XX00002'), /no model has the name or accession "XX00002"/);
});

test('hmmfetch3 -f follows the file without an index, and the keys with one', async (t) => {
  const { run, read } = workspace(t, { text: TEXT, keys: KEYS, more: `${KEYS}absent\n`, twice: KEYS + KEYS });
  t.deepEqual(namesIn((await run('hmmfetch3 -f text more')).stdout), ['globin_front', 'globin_back']);
  await run('hmmfetch3 --index text');
  t.is(digest(read('text.ssi')), '25fc1f68a3071f4c');
  t.is((await run('hmmfetch3 -f -o out text keys')).stdout, '\nRetrieved 2 HMMs.\n');
  t.deepEqual(namesIn(read('out')), ['globin_back', 'globin_front']);
  assertError(t, await run('hmmfetch3 -f -o out text more'), /"absent"/);
  assertError(t, await run('hmmfetch3 -f text twice'), /twice, line 6: globin_back is listed twice/);
  t.deepEqual(namesIn((await run('fetch -n text 0')).stdout), ['globin_back']);
});

test('hmmstat describes each model', async (t) => {
  const { stdout } = await workspace(t, { text: TEXT }).run('hmmstat text');
  t.is(stdout.replace(/^#.*\n/gm, ''), `\
1      globin_front         XX00001.1          35    -1.00     51   1.39   1.37   1.36   0.06
2      globin_middle        XX00002.3          35    -1.00     50   1.25   1.25   1.21   0.08
3      globin_back          XX00003.1          35    -1.00     49   1.27   1.27   1.22   0.07
`);
});
