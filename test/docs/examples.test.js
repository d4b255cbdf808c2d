import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { readAlignments } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import sqlite from 'node-sqlite3-wasm';
import { start } from '../helpers/cli.js';
import { fixture, fixturePath, scratchFolder } from '../helpers/files.js';

const [GLOBIN, PROTEINS] = ['globin-hmmer.hmm', 'proteins.fa'].map(fixturePath);

function runExample(name, ...words) {
  return start(words, { program: fileURLToPath(new URL(`../../docs/examples/${name}`, import.meta.url)) }).finished;
}

function query(path, sql) {
  const database = new sqlite.Database(path);
  const rows = database.all(sql);
  database.close();
  return rows;
}

// Expected hits are those of `hmm2search globin-hmmer.hmm proteins.fa`.
test('load-sqlite loads several batches, and nothing if a later file fails', async (t) => {
  const folder = scratchFolder(t);
  const [database, globins] = [join(folder, 'hits.db'), join(folder, 'globins.fa')];
  writeFileSync(globins, /^>HBB_HUMAN[^>]*/m.exec(fixture('proteins.fa').toString())[0].repeat(1050));
  t.like(await runExample('load-sqlite.js', database, GLOBIN, globins), { status: 0, stdout: 'Loaded 1050 domains\n' });
  t.deepEqual(query(database, 'SELECT DISTINCT seq_from, seq_to FROM domains WHERE sequence = \'HBB_HUMAN\''), [
    { seq_from: 2, seq_to: 146 },
  ]);
  const failed = await runExample('load-sqlite.js', database, GLOBIN, globins, join(folder, 'missing.fa'));
  t.regex(failed.stderr, /missing\.fa: cannot read/);
  t.deepEqual(query(database, 'SELECT count(*) AS count FROM domains'), [{ count: 1050 }]);
});

test('custom-stage keeps the hits with the word', async (t) => {
  const { stdout } = await runExample('custom-stage.js', GLOBIN, PROTEINS, 'Myoglobin');
  t.deepEqual(stdout.trim().split('\n').slice(1).map((row) => row.split('\t')[0]), ['tr|K4G713|K4G713_CALMI']);
});

test('build-search-align aligns the globins among the proteins', async (t) => {
  const { status, stdout } = await runExample('build-search-align.js', fixturePath('globins.afa'), PROTEINS);
  t.is(status, 0);
  const [{ rows }] = await collect(feed(stdout), readAlignments());
  // The histidine that binds the haem iron is in one column.
  const column = (name, motif) => rows.find((row) => row.name.startsWith(name)).text.search(motif);
  t.true(column('HBB_HUMAN', /HC\W*DK/) > 0);
  t.is(column('HBA_HUMAN', /HA\W*HK/), column('HBB_HUMAN', /HC\W*DK/));
});

// `jackhmmer` of HMMER 3 includes 10 targets for HBB_HUMAN, then 12, and converges in the third round.
test('grow-family saves the alignment of each round, and prints the family', async (t) => {
  const [query, prefix] = ['query.fa', 'family'].map((name) => join(scratchFolder(t), name));
  writeFileSync(query, /^>HBB_HUMAN[^>]*/m.exec(fixture('queries.fa').toString())[0]);
  const { stdout } = await runExample('grow-family.js', query, PROTEINS, prefix);
  t.is(stdout.trim().split('\n').slice(1).length, 12);
  const alignments = [1, 2, 3].map((round) => readFileSync(`${prefix}-${round}.a3m`, 'utf8'));
  t.deepEqual(alignments.map((text) => text.match(/^>/gm).length), [11, 13, 13]);
  t.regex(alignments[2], /^>HBB_HUMAN\nVHLTPEEK/);
});

// `hmmscan --cut_ga` of HMMER 3 finds all three parts in HBB_HUMAN.
test('http-service answers with domains, and bad input with a 400', async (t) => {
  const program = fileURLToPath(new URL('../../docs/examples/http-service.js', import.meta.url));
  const service = spawn(process.execPath, [program, fixturePath('globin-parts-hmmer3.hmm'), '0']);
  t.teardown(() => service.kill());
  const [port] = /\d+/.exec(await once(service.stdout, 'data'));
  const post = async (body) => {
    const response = await fetch(`http://localhost:${port}`, { method: 'POST', body });
    return { status: response.status, text: await response.text() };
  };
  t.like(await post('>a\nAC-D\n'), { status: 400, text: 'line 2: illegal character "-" among the residues\n' });
  const { status, text } = await post(/^>HBB_HUMAN[^>]*/m.exec(fixture('proteins.fa').toString())[0]);
  t.is(status, 200);
  const found = text.trim().split('\n').map((line) => JSON.parse(line).model);
  t.deepEqual(found.sort(), ['globin_back', 'globin_front', 'globin_middle']);
});
