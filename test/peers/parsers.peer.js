// Biopython and BioPerl must read our reports as they read HMMER's own, run with `--cpu 0`.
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

function parseBoth(parser, format, ...paths) {
  return Promise.all(paths.map(async (path) => JSON.parse(await output(...PARSERS[parser], path, format))));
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

  const [found, expected] = await parseBoth(parser, 'hmmer2-text', ours, theirs);
  t.deepEqual(found, expected);
  t.is(expected.flatMap(({ hits }) => hits).length === 0, isEmpty);
});

for (const command of ['search', 'pfam']) {
  for (const [title, settings] of Object.entries(CASES)) {
    test.serial(`Biopython reads a ${command} report ${title}`, readsAlike, 'Biopython', command, settings);
    test.serial(`BioPerl reads a ${command} report ${title}`, readsAlike, 'BioPerl', command, settings);
  }
}

const HMMER3_CASES = {
  'by default': { flags: [] },
  'as Prokka asks for it': { flags: ['--noali', '--notextw', '--acc', '-E', '1e-09'] },
  // BioPerl loses its place in such a report, HMMER's own too.
  'with hits that are not included, or have no domain': { flags: ['--domT', '60', '--incT', '80'], without: 'BioPerl' },
};

const readsHmmer3Alike = test.macro(async (t, program, ours, { flags, without }) => {
  const folder = scratchFolder(t);
  const library = joinFiles(join(folder, 'models.hmm'), [fixturePath('globin-parts-hmmer3.hmm')]);
  const sequences = joinFiles(join(folder, 'sequences.fa'), SEQUENCES.slice(0, 2));
  await output('hmmpress', library);
  const path = (side, kind) => join(folder, `${side}.${kind}`);
  const words = (side) => [
    ...flags, '-o', path(side, 'txt'), '--tblout', path(side, 'tbl'), '--domtblout', path(side, 'dom'),
    library, sequences,
  ];
  t.is((await hmmstream([...ours.split(' '), ...words('ours')])).status, 0);
  await output(program, '--cpu', '0', ...words('theirs'));

  for (const [parser, kind, format] of [
    ['BioPerl', 'txt', 'hmmer3-text'], ['Biopython', 'txt', 'hmmer3-text'], ['Biopython', 'tbl', 'hmmer3-tab'],
    ['Biopython', 'dom', `${program}3-domtab`],
  ].filter(([parser]) => parser !== without)) {
    const [found, expected] = await parseBoth(parser, format, path('ours', kind), path('theirs', kind));
    t.deepEqual(found, expected, `${parser}, ${format}`);
    t.true(expected.some(({ hits }) => hits.length > 0));
  }
});

const HMMER3_COMMANDS = {
  hmmsearch3: 'hmmsearch', 'search --engine hmmer3': 'hmmsearch', hmmscan: 'hmmscan', 'pfam --engine hmmer3': 'hmmscan',
};

for (const [ours, program] of Object.entries(HMMER3_COMMANDS)) {
  for (const [title, settings] of Object.entries(HMMER3_CASES)) {
    test.serial(`parsers read the output of ${ours} ${title}`, readsHmmer3Alike, program, ours, settings);
  }
}
