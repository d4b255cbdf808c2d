import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { MAIN } from '../helpers/cli.js';

const built = (name) => join(dirname(MAIN), name);
const read = (name) => readFileSync(built(name), 'utf8');

test('every package in the bundles has its notice beside them', (t) => {
  const packages = new Set((read('command.js') + read('tasks.js')).match(/(?<="node_modules\/)[\w.-]+/g));
  const sections = read('NOTICES.txt').split(/^==== /m);
  t.true(packages.has('split2'));
  for (const name of packages) {
    t.regex(sections.find((text) => text.startsWith(`${name} `)) ?? '', /\(c\)|copyright/i, name);
  }
});

test('the build\'s searches leave bytecode for the command and for its workers', (t) => {
  t.deepEqual(['command.cache', 'tasks.cache'].filter((name) => !existsSync(built(name))), []);
});
