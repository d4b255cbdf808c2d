import test from 'ava';
import { formatDomtblout, formatNdjson, formatTblout, formatText, formatTsv, loadModels } from 'hmmstream';
import { collectText } from 'hmmstream/testing';
import { formatPfamtblout } from '#transforms/reports/format-tables';
import { fixturePath } from '../../helpers/files.js';
import { recorded, withoutWriter } from '../../helpers/hmmer3-reports.js';
import { hitRecords, proteins, rankedRecords } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const NAMES = { modelFile: 'globin-parts-hmmer3.hmm', sequenceFile: 'proteins.fa' };
const models = await loadModels(fixturePath(NAMES.modelFile));
/** As in the recorded command `search`. */
const OPTIONS = { engine: 'hmmer3', threads: 0, thresholds: { evalue: 1e-12, inclusionEvalue: 1e-16 } };
const records = await rankedRecords(models, OPTIONS);
const { residues } = proteins.find(({ name }) => name === 'HBB_HUMAN');

const STAGES = { txt: formatText, tblout: formatTblout, domtblout: formatDomtblout, pfamtblout: formatPfamtblout };

for (const [kind, format] of Object.entries(STAGES)) {
  testStageContract(`hmmer3's ${kind}`, { create: () => format({ memoryBudget: 2000 }), inputs: () => [...records] });

  test(`the ${kind} is that of hmmsearch, also when its rows wait on disk`, async (t) => {
    for (const memoryBudget of [0, undefined]) {
      t.is(withoutWriter(await collectText(records, format({ ...NAMES, memoryBudget }))), recorded('search', kind));
    }
  });

  test(`control characters do not reach the ${kind}`, async (t) => {
    const sequence = { name: 'a\x1bb', accession: 'c\nd', description: 'x\x1b[2J\ny\u009b', residues };
    const text = await collectText(await rankedRecords(models, OPTIONS, [sequence]), format());
    t.regex(text, /a_b .*x \[2J y $/m);
    t.false(text.includes('\x1b') || text.includes('c\nd'));
  });

  test(`the ${kind} needs ranked hits`, async (t) => {
    await t.throwsAsync(collectText(await hitRecords(models, OPTIONS), format()), { message: /after rank\(\)/ });
  });
}

test('the tables refuse the hits of hmmer2', async (t) => {
  await t.throwsAsync(collectText(await rankedRecords(), formatTblout()), { message: /needs the hmmer3 engine/ });
});

test('a limit on alignments holds for each query', async (t) => {
  const report = await collectText(records, formatText({ alignments: 2 }));
  t.deepEqual(report.split('//\n').map((query) => query.split('== domain').length - 1), [2, 2, 2, 0]);
});

const cellsOf = (table, separator) =>
  table.split('\n').filter((line) => line && line[0] !== '#').map((line) => line.split(separator));

test('tsv has the figures of domtblout', async (t) => {
  const [header, ...rows] = cellsOf(await collectText(records, formatTsv()), '\t');
  t.deepEqual(header.slice(15), ['description', 'env_from', 'env_to', 'conditional_evalue', 'accuracy', 'included']);
  const inDomtblout = {
    sequence: 0, model: 3, seq_evalue: 6, domain: 9, conditional_evalue: 11, evalue: 12, score: 13, null2: 14,
    hmm_from: 15, hmm_to: 16, seq_from: 17, seq_to: 18, env_from: 19, env_to: 20, accuracy: 21,
  };
  t.deepEqual(
    rows.map((row) => Object.keys(inDomtblout).map((column) => row[header.indexOf(column)])),
    cellsOf(recorded('search', 'domtblout'), / +/).map((row) => Object.values(inDomtblout).map((at) => row[at])),
  );
  const marks = Array.from(recorded('search').matchAll(/^ +\d+ ([!?]) /gm), ([, mark]) => String(mark === '!'));
  t.deepEqual(rows.map((row) => row.at(-1)), marks);
});

test('tsv has the same header without hits', async (t) => {
  const [header] = (await collectText(records, formatTsv())).split('\n');
  t.is(await collectText(await rankedRecords(models, OPTIONS, []), formatTsv()), `${header}\n`);
});

test('ndjson has the envelope, the inclusion and the posteriors', async (t) => {
  const hits = (await collectText(records, formatNdjson())).trim().split('\n').map((line) => JSON.parse(line));
  t.like(hits[0], { sequence: 'HBA_HUMAN', included: true, domains: [{ env_from: 4, env_to: 53, included: true }] });
  const posteriors = hits.flatMap(({ domains }) => domains.map(({ alignment }) => alignment.posteriors));
  t.deepEqual(posteriors, Array.from(recorded('search').matchAll(/^ +(\S+) PP$/gm), ([, row]) => row));
});
