import test from 'ava';
import { formatTsv } from 'hmmstream';
import { collectText } from 'hmmstream/testing';
import { fixture } from '../../helpers/files.js';
import { domainRows, globin, proteins, rankedRecords } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const HEADER = 'sequence model domain domains seq_from seq_to seq_length hmm_from hmm_to hmm_length score evalue null2 '
  + 'seq_score seq_evalue description';
const { residues } = proteins.find(({ name }) => name === 'HBB_HUMAN');
const table = async (records) =>
  (await collectText(records, formatTsv())).split('\n').slice(0, -1).map((line) => line.split('\t'));

testStageContract('formatTsv', { create: formatTsv, inputs: rankedRecords });

test('rows hold the domains of hmm2search, with whole descriptions', async (t) => {
  const [header, ...rows] = await table(await rankedRecords());
  t.deepEqual(header, HEADER.split(' '));
  const expected = domainRows(String(fixture('hmmer2-reports/search.txt'))).map((row) => {
    const protein = proteins.find(({ name }) => name === row.name);
    const { name, number, count, from, to, modelFrom, modelTo, bits, evalue } = row;
    const place = [from, to, String(protein.residues.length), modelFrom, modelTo, String(globin[0].length)];
    return [name, 'globin', number, count, ...place, bits, evalue, bits, evalue, protein.description ?? ''];
  });
  t.deepEqual(rows.map((row) => row.toSpliced(header.indexOf('null2'), 1)), expected);
});

test('no hits give the header alone', async (t) => {
  t.deepEqual(await table(await rankedRecords(globin, {}, [])), [HEADER.split(' ')]);
});

test('text cannot break a row or run as a formula', async (t) => {
  const texts = ['=1+1', '+a', '-a', '@a', '"a', 'a\tb\nc\x1b', '\t=a', 'a=b'];
  const sequences = texts.map((name) => ({ name, description: name, residues }));
  const [, ...rows] = await table(await rankedRecords(globin, {}, sequences));
  const expected = ['\'=1+1', '\'+a', '\'-a', '\'@a', '\'"a', 'a b c ', '\' =a', 'a=b'];
  t.deepEqual(rows.map((row) => [row[0], row[15], row.length]), expected.map((cell) => [cell, cell, 16]));
});
