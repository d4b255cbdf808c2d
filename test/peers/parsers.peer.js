// Biopython and BioPerl must read our reports as they read those of `hmm2search --cpu 0` and `hmm2pfam --cpu 0`.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import test from 'ava';
import { hmmstream } from '../helpers/cli.js';
import { fixturePath, scratchFolder } from '../helpers/files.js';

const EXAMPLES = '/usr/share/doc/hmmer2/examples';
const MODELS = [fixturePath('globin-hmmer.hmm'), `${EXAMPLES}/fn3.hmm`, `${EXAMPLES}/tutorial/rrm.hmm`];
const SEQUENCES = [fixturePath('proteins.fa'), `${EXAMPLES}/tutorial/Artemia.fa`, `${EXAMPLES}/titin.fa`];

const script = (name) => fileURLToPath(new URL(`parsers/${name}`, import.meta.url));
const PARSERS = {
  Biopython: ['/usr/bin/python3', script('biopython.py')],
  BioPerl: ['/usr/bin/perl', script('bioperl.pl')],
};

const CASES = {
  'by default': { flags: [] },
  'with --compat': { flags: ['--compat'] },
  'with -A 0': { flags: ['-A', '0'] },
  'with -A 2 and thresholds': { flags: ['-A', '2', '--domE', '1e-05', '--domT', '0', '-E', '1e-05', '-T', '0'] },
  'with no hits': { flags: ['-T', '100000'], isEmpty: true },
  'of several models': { flags: ['-E', '0.1'], modelCount: 3 },
};

/** BioPerl loops for ever on a report whose second line is not like this. */
const BIOPERL_VERSION_LINE = /^.*\nHMMER \S+ \(.+\)/;

async function output(program, ...words) {
  return (await promisify(execFile)(program, words, { maxBuffer: Infinity, timeout: 120_000 })).stdout;
}

function joinFiles(target, paths) {
  writeFileSync(target, Buffer.concat(paths.map((path) => readFileSync(path))));
  return target;
}

const readsAlike = test.macro(async (t, parser, command, { flags, isEmpty = false, modelCount = 1 }) => {
  const folder = scratchFolder(t);
  const models = MODELS.slice(0, modelCount);
  const library = joinFiles(join(folder, 'models.hmm'), models);
  const sequences = joinFiles(join(folder, 'sequences.fa'), SEQUENCES);
  const [ours, theirs] = ['ours.txt', 'theirs.txt'].map((name) => join(folder, name));
  t.is((await hmmstream([command, ...flags, '-o', ours, library, sequences])).status, 0);
  if (parser === 'BioPerl') t.regex(readFileSync(ours, 'utf8').slice(0, 200), BIOPERL_VERSION_LINE);
  // hmm2search reads only the first model of a file.
  const reports = (command === 'search' ? models : [library])
    .map((model) => output(`hmm2${command}`, '--cpu', '0', ...flags, model, sequences));
  writeFileSync(theirs, (await Promise.all(reports)).join(''));

  const parse = async (report) => JSON.parse(await output(...PARSERS[parser], report));
  const [found, expected] = await Promise.all([parse(ours), parse(theirs)]);
  t.deepEqual(found, expected);
  t.is(expected.flatMap(({ hits }) => hits).length === 0, isEmpty);
});

for (const command of ['search', 'pfam']) {
  for (const [title, settings] of Object.entries(CASES)) {
    test.serial(`Biopython reads a ${command} report ${title}`, readsAlike, 'Biopython', command, settings);
    test.serial(`BioPerl reads a ${command} report ${title}`, readsAlike, 'BioPerl', command, settings);
  }
}
