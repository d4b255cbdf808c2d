// Commands, formats, stored parts and library programs give the bytes of release 951dfd1, with any number of threads.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { hmmstream, MAIN } from '../helpers/cli.js';
import { backTranslate, reverseComplement } from '../helpers/dna.js';
import { fixture } from '../helpers/files.js';
import { randomResidues, uniform } from '../helpers/random-models.js';
import { builtRelease } from '../helpers/release.js';
import { proteins } from '../helpers/searches.js';

const THREADS = [0, 1, 2, 7, 64];
const release = builtRelease('951dfd1');
const RELEASED_MAIN = join(release, 'dist/cli/main.js');
const cwd = mkdtempSync(join(tmpdir(), 'hmmstream-release-'));
test.after.always(() => rmSync(cwd, { recursive: true }));

const random = uniform(21);
const LETTERS = proteins.map(({ residues }) => residues).join('');

/** The fixtures again and again: some as they are, so that hits tie, and others decayed to the edge of significance. */
function database(copies, unrelated) {
  return Array.from({ length: copies }, (_, copy) => [
    ...proteins.map(({ name, description = '', residues }) => {
      const mutated = (residue) => (random() < copy % 5 / 7 ? randomResidues(random, 1, LETTERS) : residue);
      const decayed = residues.replace(/./g, mutated);
      return `>${(copy * 7) % copies}_${name} ${description}\n${decayed}\n`;
    }),
    ...Array.from({ length: unrelated }, (__, at) => `>r${copy}.${at}\n${randomResidues(random, at % 500, LETTERS)}\n`),
  ].join('')).join('');
}

function chromosome(name, length) {
  const genes = proteins.slice(0, 12).map(({ residues }) => backTranslate(residues));
  const spacer = () => randomResidues(random, length / genes.length, 'ACGT');
  const dna = genes.map((gene, at) => spacer() + (at % 2 ? reverseComplement(gene) : gene)).join('');
  return `>${name}\n${dna.replace(/.{70}/g, '$&\n')}\n`;
}

const copiesOf = (name, count) => Array.from({ length: count }, (_, copy) =>
  fixture(name).toString().replace(/^(NAME +|ACC +)/gm, `$1c${copy}_`)).join('');

const large = database(10, 700);
const FILES = {
  'large.fa': large,
  'large.fa.gz': gzipSync(large),
  'small.fa': database(3, 150),
  'dna.fa': [1_500_000, 1200, 240_000].map((length, at) => chromosome(`chr${at}`, length)).join(''),
  'query.fa': fixture('queries.fa'),
  'globin.hmm': fixture('globin.hmm'),
  'two.hmm': fixture('globin-parts.hmm'),
  'three.hmm': fixture('globin-parts-hmmer3.hmm'),
  'library2.hmm': copiesOf('globin-parts.hmm', 30),
  'library3.hmm': copiesOf('globin-parts-hmmer3.hmm', 30),
  'pressed.hmm': copiesOf('globin-parts-hmmer3.hmm', 30),
};
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(cwd, name), content);
execFileSync(process.execPath, [RELEASED_MAIN, 'hmmpress', 'pressed.hmm'], { cwd });

/** These tell of the run, and not of the search. */
const VARYING = /^# (CPU time|Mc\/sec|Option settings|Date|number of worker threads|multithread parallelization):.*\n/gm;

/** A word that starts with `@` is a file that the command writes, and one that starts with `<` is piped in. */
async function outcome(program, line, threads) {
  const [command, ...rest] = line.split(' ');
  const words = [command, '--cpu', String(threads), ...rest.filter((word) => !word.startsWith('<'))];
  const input = FILES[rest.find((word) => word.startsWith('<'))?.slice(1)];
  const { status, stdout, stderr } = await hmmstream(words, { program, cwd, input, env: { HMMSTREAM_CACHE: cwd } });
  const files = rest.filter((word) => word.startsWith('@')).map((name) => readFileSync(join(cwd, name), 'utf8'));
  return { status, stderr, texts: [stdout, ...files].map((text) => text.replace(VARYING, '')) };
}

const firstDifference = (a, b) => {
  const [ours, theirs] = [a, b].map((text) => text.split('\n'));
  const at = theirs.findIndex((line, place) => line !== ours[place]);
  return `line ${at + 1}: ${ours[at]?.slice(0, 300)}\n instead of ${theirs[at]?.slice(0, 300)}`;
};

function assertSame(t, { texts, ...ours }, { texts: expected, ...theirs }, label) {
  t.deepEqual(ours, theirs, label);
  expected.forEach((text, at) => {
    const isSame = texts[at] === text;
    t.true(isSame, isSame ? '' : `${label}, ${firstDifference(texts[at], text)}`);
  });
}

const H3 = '--engine hmmer3';
/** With every number of threads. */
const CHIEF = [
  'search globin.hmm large.fa',
  'hmmsearch3 --tblout @t --domtblout @d --pfamtblout @p -A @a three.hmm large.fa',
  `pfam ${H3} --cut_ga --format tsv library3.hmm small.fa`,
  `search ${H3} --translate --format gff3 three.hmm dna.fa`,
  'jackhmmer -N 3 --domtblout @d -A @a query.fa small.fa',
];
/** With two of them. */
const OTHERS = [
  'search -A 7 --histogram two.hmm small.fa',
  'search --forward --null2 -E 100 two.hmm small.fa large.fa.gz',
  'search -Z 1000 --unsorted --format ndjson --prefilter two.hmm <large.fa',
  'search --format stockholm --domE 0.01 --min-coverage 0.5 two.hmm large.fa',
  'pfam --acc --no-overlap -E 0.01 library2.hmm small.fa',
  'pfam --memory 1M --format ndjson -E 1e-5 library2.hmm small.fa',
  'pfam --translate --format tsv -T 30 two.hmm dna.fa',
  `search ${H3} -A 3 --memory 1M library3.hmm small.fa`,
  `search ${H3} --nonull2 --incT 40 --format domtblout three.hmm large.fa.gz`,
  `search ${H3} -Z 5000 --domZ 10 --unsorted --format tsv three.hmm <large.fa`,
  `pfam ${H3} --whole-domains --no-overlap --format ndjson three.hmm small.fa`,
  'hmmscan --tblout @t --domtblout @d --pfamtblout @p pressed.hmm small.fa',
  'hmmscan --noali --cut_ga pressed.hmm query.fa',
  'hmmsearch3 --noali --max -E 1000 three.hmm query.fa',
  'hmmsearch3 -o /dev/null --tblout @t --domtblout @d pressed.hmm small.fa',
  'phmmer --format stockholm query.fa large.fa',
  'search --strict globin.hmm large.fa',
  'search --shard 2/3 -o @part globin.hmm large.fa',
  `pfam ${H3} --shard 1/2 -o @part three.hmm large.fa.gz`,
  `search ${H3} --translate --shard 1/2 -o @part three.hmm dna.fa`,
];

for (const [place, line] of [...CHIEF, ...OTHERS].entries()) {
  test.serial(line, async (t) => {
    const expected = await outcome(RELEASED_MAIN, line, 2);
    t.true(expected.texts.join().length > 1000 || line.includes('--strict'), expected.stderr);
    for (const threads of CHIEF.includes(line) ? THREADS : [THREADS[place % 5], THREADS[(place + 2) % 5]]) {
      assertSame(t, await outcome(MAIN, line, threads), expected, `--cpu ${threads}`);
    }
  });
}

for (const search of ['search two.hmm large.fa', `pfam ${H3} three.hmm small.fa`]) {
  test.serial(`the parts of both releases merge together: ${search}`, async (t) => {
    const [command, ...rest] = search.split(' ');
    for (const [at, program] of [MAIN, RELEASED_MAIN].entries()) {
      await outcome(program, `${command} --shard ${at + 1}/2 -o @${at} ${rest.join(' ')}`, 2);
    }
    const { stdout } = await hmmstream(['merge', '@0', '@1'], { cwd });
    const [expected] = (await outcome(RELEASED_MAIN, search, 2)).texts;
    t.true(stdout === expected, firstDifference(stdout, expected));
  });
}

test.serial('a program gets the released records, also between any two stages', async (t) => {
  const program = fileURLToPath(new URL('release-program.js', import.meta.url));
  const run = async (root, threads) => {
    const { status, stdout, stderr } = await hmmstream([root, String(threads)], { program, cwd });
    return { status, stderr, texts: [stdout] };
  };
  const expected = await run(release, 0);
  t.like(expected, { status: 0, stderr: '' });
  const root = join(MAIN, '../../..');
  for (const threads of [0, 2]) assertSame(t, await run(root, threads), expected, `${threads} threads`);
});
