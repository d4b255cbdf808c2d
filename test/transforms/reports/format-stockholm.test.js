import { createHash } from 'node:crypto';
import test from 'ava';
import { formatA3m, formatStockholm, loadModels, queryModels, readSequences, unpackBatch } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { fixture, fixturePath } from '../../helpers/files.js';
import { domainRows, globin, globinParts, proteins, rankedRecords } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const globins = (await collect(feed(fixture('globins.fa')), readSequences())).flatMap(unpackBatch);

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

testStageContract('formatA3m', { create: () => formatA3m({ memoryBudget: 2000 }), inputs: rankedRecords });

// hmmsearch --max --incE 10 --incdomE 10 -A out helix-hmmer3.hmm globins.fa; grep -v '^#=GF AU' out | sha256sum
test('with the hmmer3 engine it is what hmmsearch saves', async (t) => {
  const options = { engine: 'hmmer3', filters: false, thresholds: { inclusionEvalue: 10, domainInclusionEvalue: 10 } };
  const records = await rankedRecords(await loadModels(fixturePath('helix-hmmer3.hmm')), options, globins);
  const text = (await collectText(records, formatStockholm())).replace(/^#=GF AU.*\n/m, '');
  t.is(createHash('sha256').update(text).digest('hex').slice(0, 16), '41190655901367ea');
});

test('A3M has the query first, and then each included domain on one line', async (t) => {
  const [query] = globins;
  const models = await collect([query], queryModels());
  const a3m = async (targets) => collectText(await rankedRecords(models, { engine: 'hmmer3' }, targets), formatA3m());
  const [first, ...rows] = [...(await a3m(proteins)).matchAll(/^>(\S+).*\n(.*)\n/gm)];
  t.deepEqual(first.slice(1), [query.name, query.residues]);
  // phmmer -A saves as many.
  t.is(rows.length, 3);
  for (const [, label, text] of rows) {
    const [name, from, to] = label.split(/[/-]/);
    t.is(text.replace(/[a-z]/g, '').length, query.residues.length);
    const { residues } = proteins.find((protein) => protein.name === name);
    t.is(text.replaceAll('-', '').toUpperCase(), residues.slice(from - 1, Number(to)));
  }
  t.is(await a3m([{ name: 'unrelated', residues: 'WWWW' }]), first[0]);
});
