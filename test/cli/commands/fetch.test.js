import { gzipSync } from 'node:zlib';
import test from 'ava';
import { assertFatal, start } from '../../helpers/cli.js';
import { library, namesIn, workspace } from '../../helpers/library.js';

const DB = library('m a', 'b X1.2', 'a first', 'a second', 'Z');
const label = ({ stdout }) => stdout.match(/^(NAME|ACC) .*/gm).map((line) => line.slice(6)).join(' ');

const PREPARATIONS = {
  'by reading the file': [],
  'through an index': ['index db'],
  'through the index of a binary file': ['convert -F -b db db', 'index db'],
};

for (const [way, commands] of Object.entries(PREPARATIONS)) {
  test(`fetches ${way}: names before accessions, the first of twins, numbers in name order`, async (t) => {
    const { run } = workspace(t, { db: DB });
    for (const line of commands) t.is((await run(line)).status, 0);
    const found = await Promise.all(['db a', 'db X1.2', 'db second', '-n db 0'].map((words) => run(`fetch ${words}`)));
    t.deepEqual(found.map(label), ['a first', 'b X1.2', 'a second', 'Z']);
    t.is(found.map(({ stderr }) => stderr).join(''), '');
    assertFatal(t, await run('fetch db X'), /db: no model has the name or accession "X"/);
    assertFatal(t, await run('fetch -n db 5'), /no model number 5; they run from 0 to 4/);
  });
}

test('fetches from gzip, and from a pipe without waiting for its end', async (t) => {
  t.is(label(await workspace(t, { db: gzipSync(DB) }).run('fetch db b')), 'b X1.2');
  const { child, finished } = start(['fetch', '-', 'b']);
  child.stdin.write(DB);
  t.is(label(await finished), 'b X1.2');
});

test('does not trust a stale index', async (t) => {
  const { run, write } = workspace(t, { db: library('a', 'b', 'c') });
  await run('index db');
  write('db', library('b', 'added', 'a', 'c'));
  for (const name of ['a', 'c', 'added']) {
    const { stdout, stderr } = await run(`fetch db ${name}`);
    t.deepEqual(namesIn(stdout), [name]);
    t.regex(stderr, /db\.ssi: the index is out of date/);
  }
});

test('names a damaged index, and a number that is not one', async (t) => {
  const { run } = workspace(t, { db: DB, 'db.ssi': 'junk' });
  assertFatal(t, await run('fetch db a'), /db\.ssi: this is not an SSI index/);
  assertFatal(t, await run('fetch -n db a'), /-n needs a whole number/);
});
