// HMMER 3's jobs other than the database job, each beside HMMER 3.
import { readFileSync } from 'node:fs';
import { agreement as compareResults } from '../test/helpers/hmmer3-agreement.js';
import { MAIN_MODELS } from './inputs.js';
import { hmmstream, onEachPath, PATHS, race } from './measure.js';
import { megabytes, percent, ratio, seconds, table } from './tables.js';

/** The pairs of names in a table that --tblout wrote, whichever of them is the query. */
function hitsIn(path) {
  const pairOf = (row) => row.split(/ +/, 3).filter((_, column) => column !== 1).sort();
  return String(readFileSync(path, 'utf8').match(/^[^#\n].*/gm)?.map(pairOf).sort());
}

export function library(inputs, { runs }) {
  const row = table('Libraries', ['Job', 'Nodes', 'hmmsearch', ...PATHS, 'Peak memory']);
  for (const [command, models, proteins] of [
    ['search', inputs.realLibrary(), inputs.database(1)],
    ['pfam', inputs.largeLibrary(2000), inputs.spacedProteins(3000)],
  ]) {
    const words = (table) => ['--cpu', 2, '--cut_ga', '--tblout', table, models, proteins];
    const { peer, ...times } = race(inputs.folder, {
      peer: { words: ['hmmsearch', ...words('peer.tbl')] },
      ...onEachPath(command, { words: hmmstream(command, '--engine', 'hmmer3', ...words('own.tbl')) }),
    }, runs);
    if (hitsIn(inputs.path('own.tbl')) !== hitsIn(inputs.path('peer.tbl'))) throw new Error('the hits differ');
    const own = Object.values(times);
    const cells = own.map((time) => `${seconds(time.seconds)}, ${ratio(peer.seconds / time.seconds)}`);
    row(command, inputs.nodeCount(models), seconds(peer.seconds), ...cells, megabytes(own[0].megabytes));
  }
}

export function agreement(inputs) {
  const row = table('Agreement with hmmsearch in the library job', [
    'Thresholds', 'Pass counts', 'Hits', 'Domain rows', 'Identical as printed', 'With other coordinates',
  ]);
  for (const flags of [['--cut_ga'], []]) {
    const files = [inputs.realLibrary(), inputs.database(1)];
    const { theirs, ours, rows, otherRows, otherCoordinates } = compareResults(inputs.folder, flags, files);
    const verdict = (name) => (String(ours[name]) === String(theirs[name]) ? 'equal' : 'differ');
    const hits = `${theirs.hits.length}, ${verdict('hits')}`;
    row(flags[0] ?? 'Default', verdict('passCounts'), hits, rows, percent(1 - otherRows / rows), otherCoordinates);
  }
}

function compareWithHmmer3(inputs, runs, title, jobs) {
  const row = table(title, ['Job', 'HMMER 3', 'hmmstream', 'Ratio', 'Peak memory']);
  for (const [label, program, ownName, ...words] of jobs) {
    const { peer, ours } = race(inputs.folder, {
      peer: { words: [program, ...(program === 'hmmalign' ? [] : ['--cpu', 2]), ...words] },
      ours: { words: hmmstream(ownName, '--cpu', 2, ...words) },
    }, runs);
    const speedup = ratio(peer.seconds / ours.seconds);
    row(label, seconds(peer.seconds), seconds(ours.seconds), speedup, megabytes(ours.megabytes));
  }
}

export function families(inputs, { runs }) {
  const rounds = ['jackhmmer', 'jackhmmer', '-N', 3];
  compareWithHmmer3(inputs, runs, 'Other work of HMMER 3', [
    ...MAIN_MODELS.map((name) =>
      [`jackhmmer, three rounds, ${name}`, ...rounds, inputs.member(name), inputs.database()]),
    ['phmmer, 100 queries, one copy', 'phmmer', 'phmmer', inputs.spacedProteins(100), inputs.database(1)],
    ['hmmbuild, 100 alignments', 'hmmbuild', 'hmmbuild3', 'built.hmm', inputs.manyAlignments(100)],
    ['hmmalign, 5,000 kinases', 'hmmalign', 'hmmalign3', ...inputs.sampledFamily('pkinase', 5000)],
    ['hmmsearch, 40,000 sequences that all hit', 'hmmsearch', 'hmmsearch3', ...inputs.sampledFamily('fn3', 40_000)],
    ['nhmmer, 50 million bases', 'nhmmer', 'nhmmer', inputs.hmmer3Model('MADE1'), inputs.chromosome(50)],
  ]);
}

export function pressed(inputs, { runs }) {
  const models = inputs.pressedLibrary(20_000);
  compareWithHmmer3(inputs, runs, 'A pressed library of 20,000 models', [1, 10].map((count) =>
    [`hmmscan, ${count} of the proteins`, 'hmmscan', 'hmmscan', models, inputs.spacedProteins(count)]));
}
