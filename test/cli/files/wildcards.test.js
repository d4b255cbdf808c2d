import { mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import test from 'ava';
import { expandWildcards } from '#cli/files/wildcards';
import { scratchFolder } from '../../helpers/files.js';

test('wildcards stand for the files that match, in order and in any case, but not for hidden ones', (t) => {
  const folder = scratchFolder(t);
  mkdirSync(join(folder, 'run (1)'));
  for (const name of ['2.part', '10.PART', '.draft.part', 'apart', 'run (1)/a+.part']) {
    writeFileSync(join(folder, name), '');
  }
  const expand = (word) => expandWildcards(join(folder, word)).map((path) => relative(folder, path));
  t.deepEqual(expand('*.part'), ['10.PART', '2.part']);
  t.deepEqual(expand('?.part'), ['2.part']);
  t.deepEqual(expand('.*'), ['.draft.part']);
  for (const word of ['* (1)/a+*', '*/a+.part']) t.deepEqual(expand(word), [join('run (1)', 'a+.part')]);
  for (const word of ['*.fa', 'absent/*', 'absent']) t.deepEqual(expand(word), [join(word)]);
});
