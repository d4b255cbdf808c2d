import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { assertFatal, hmmstream } from '../../helpers/cli.js';
import { backTranslate, reverseComplement } from '../../helpers/dna.js';
import { fixturePath, scratchFolder } from '../../helpers/files.js';
import { proteins } from '../../helpers/searches.js';

const [MODELS, PROTEINS] = ['globin-parts-hmmer3.hmm', 'proteins.fa'].map(fixturePath);
const WHOLE = ['--engine', 'hmmer3', '--whole-domains', '-E', '0.01'];
const BETA = proteins.find(({ name }) => name === 'HBB_HUMAN').residues;

async function output(words, input) {
  const { status, stdout, stderr } = await hmmstream(words, { input });
  if (status !== 0) throw new Error(stderr);
  return String(stdout);
}

for (const [command, ...report] of [['search', '--format', 'stockholm'], ['pfam', '--format', 'tsv', '--no-overlap']]) {
  test(`merged shards of ${command} give the same bytes`, async (t) => {
    const folder = scratchFolder(t);
    const parts = [1, 2].map((index) => join(folder, `${index}.part`));
    for (const [at, part] of parts.entries()) {
      await output([command, ...WHOLE, '--shard', `${at + 1}/2`, '-o', part, MODELS, PROTEINS]);
    }
    const expected = await output([command, ...WHOLE, ...report, MODELS, PROTEINS]);
    t.is(await output(['merge', '--cpu', '1', ...report, ...parts]), expected);
    t.not(expected, await output([command, '--engine', 'hmmer3', '-E', '0.01', ...report, MODELS, PROTEINS]));
  });
}

test('a translated domain has its place on the DNA', async (t) => {
  const dna = reverseComplement(backTranslate(BETA));
  const lines = await output(['pfam', ...WHOLE, '--translate', '--format', 'ndjson', MODELS], `>gene\n${dna}\n`);
  const domains = lines.trim().split('\n').map((line) => JSON.parse(line).domains[0]);
  t.is(domains.length, 3);
  for (const { whole_dna_from: from, whole_dna_to: to, whole_alignment: { sequence } } of domains) {
    t.is(reverseComplement(dna.slice(from - 1, to)), backTranslate(sequence.replaceAll('-', '').toUpperCase()));
  }
});

test('an alignment and a page mark a fragment', async (t) => {
  const path = join(scratchFolder(t), 'cut.fa');
  writeFileSync(path, `>cut\n${BETA.slice(0, 80)}\n`);
  const alignments = await output(['search', ...WHOLE, '--format', 'stockholm', MODELS, path]);
  const marks = alignments.match(/^#=GS .*/gm).map((line) => line.includes('[fragment]'));
  t.deepEqual(marks, [false, true]);
  const page = await output(['search', ...WHOLE, '--format', 'html', MODELS, path]);
  t.deepEqual(page.match(/(?<="fragment":)\w+/g).slice(0, 2), ['false', 'true']);
});

test('it needs the hmmer3 engine, and warns of a format that cannot show it', async (t) => {
  assertFatal(t, await hmmstream(['search', '--whole-domains', MODELS, PROTEINS]), /add --engine hmmer3/);
  t.regex((await hmmstream(['search', ...WHOLE, MODELS, PROTEINS])).stderr, /text does not show whole domains/);
});
