// Holds the manual's pages on commands to the flags that --help lists.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { OVERVIEW } from '#cli/overview';
import { SUBCOMMANDS } from '#cli/subcommands';

const read = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');
const PAGES = ['commands.md', 'annotate.md', 'dna.md', 'outputs.md'];
/** The sections of the first page by their titles, and whole pages by their names. */
const sections = new Map([
  ...read(PAGES[0]).split(/^## /m).slice(1).map((text) => [text.slice(0, text.indexOf('\n')), text]),
  ...PAGES.map((name) => [name, read(name)]),
]);

const [SEARCH, QUERIES, HMMER3] = ['search and pfam', 'phmmer and jackhmmer', 'HMMER 3\'s command lines'];
/** The sections to which a command's own refers for the flags that they share. */
const SECTIONS = {
  search: [SEARCH], pfam: [SEARCH], hmmsearch3: [HMMER3, SEARCH], hmmscan: [HMMER3, SEARCH],
  phmmer: [QUERIES, SEARCH, HMMER3], jackhmmer: [QUERIES, SEARCH, HMMER3],
  annotate: ['annotate.md', SEARCH], nhmmer: ['dna.md', SEARCH, HMMER3], nhmmscan: ['dna.md', SEARCH, HMMER3],
};

const flagsIn = (text) => [...text.matchAll(/[`[ ](--?[A-Za-z\d]\w*(?:-\w+)*)/g)].map(([, flag]) => flag);
const flagsOf = async (name) => (await SUBCOMMANDS[name]()).command.flags;

for (const name of Object.keys(SUBCOMMANDS)) {
  test(`${name} is in the overview, and the manual has its flags`, async (t) => {
    t.regex(OVERVIEW, new RegExp(` ${name}\\b`));
    const titles = SECTIONS[name] ?? [sections.has(name) ? name : HMMER3];
    const text = [...titles, 'All commands'].map((title) => sections.get(title)).join('');
    t.true(text.includes(`${name} `));
    const offered = Object.entries(await flagsOf(name)).filter(([, { help }]) => !help.startsWith('not supported'));
    t.deepEqual(offered.map(([flag]) => flag).filter((flag) => !flagsIn(text).includes(flag)), []);
  });
}

test('the manual has no flag that the commands lack', async (t) => {
  const tables = await Promise.all(Object.keys(SUBCOMMANDS).map(flagsOf));
  const known = new Set(['--version', ...tables.flatMap(Object.keys)]);
  t.deepEqual(flagsIn(PAGES.map(read).join('')).filter((flag) => !known.has(flag)), []);
});

test('the manual has every output format', async (t) => {
  const formats = (await flagsOf('search'))['--format'].help.replace(/ \(.*/, '').split(', ');
  t.true(formats.includes('tsv'));
  t.deepEqual(formats.filter((format) => !read('outputs.md').includes(`\`${format}\``)), []);
});
