import test from 'ava';
import { formatStockholm } from 'hmmstream';
import { collectText } from 'hmmstream/testing';
import { fixture } from '../helpers/files.js';
import { domainRows, globin, globinParts, proteins, rankedRecords } from '../helpers/searches.js';
import { testStageContract } from '../helpers/stage-contract.js';

testStageContract('formatStockholm', { create: () => formatStockholm({ memoryBudget: 2000 }), inputs: rankedRecords });

function rowsOf(text) {
  const rows = new Map();
  for (const [, name, columns] of text.matchAll(/^(#=GC RF|[^#\s]\S*) +(\S+)$/gm)) {
    rows.set(name, (rows.get(name) ?? '') + columns);
  }
  return rows;
}

test('rows are the domains of hmm2search, in columns that RF marks', async (t) => {
  const rows = rowsOf(await collectText(await rankedRecords(), formatStockholm()));
  const reference = rows.get('#=GC RF');
  const domains = domainRows(String(fixture('hmmer2-reports/search.txt')));
  t.is(rows.size, domains.length + 1);
  t.is(reference.replaceAll('.', '').length, globin[0].length);
  for (const { name, from, to } of domains) {
    const row = rows.get(`${name}/${from}-${to}`);
    const { residues } = proteins.find((protein) => protein.name === name);
    t.is(row.replace(/[.-]/g, '').toUpperCase(), residues.slice(from - 1, to));
    t.is(row.replace(/[a-z]/g, '.').replace(/[A-Z-]/g, 'x'), reference);
  }
});

test('each model has an alignment of its own', async (t) => {
  const text = await collectText(await rankedRecords(globinParts), formatStockholm());
  t.deepEqual(text.match(/(?<=^#=GF ID +)\S+/gm), globinParts.map(({ name }) => name));
});

test('repeated and odd names stay separate rows', async (t) => {
  const { residues } = proteins.find(({ name }) => name === 'HBB_HUMAN');
  const sequences = ['twin', 'twin', 'a\nb', 'a b', '#c'].map((name) => ({ name, description: 'x\n//', residues }));
  const text = await collectText(await rankedRecords(globin, {}, sequences), formatStockholm());
  t.is(rowsOf(text).size, 6);
  t.is(text.match(/^\/\/$/gm).length, 1);
});
