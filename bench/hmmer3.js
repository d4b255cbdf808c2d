// HMMER 3's jobs other than the database job, each beside HMMER 3.
import { existsSync, readFileSync } from 'node:fs';
import { agreement as compareResults } from '../test/helpers/hmmer3-agreement.js';
import { MAIN_MODELS } from './inputs.js';
import { hmmstream, mainThreadShare, onEachPath, PATHS, race, run } from './measure.js';
import { megabytes, percent, ratio, seconds, table } from './tables.js';

/** The queries and targets of a table that --tblout wrote. */
const hitsIn = (path) => String(readFileSync(path, 'utf8').match(/^[^#\n].*/gm)?.map((row) => row.split(/ +/, 3)).sort());

export function library(inputs, { runs }) {
  const [models, proteins] = [inputs.realLibrary(), inputs.database(1)];
  const words = (table) => ['--cpu', 2, '--cut_ga', '--tblout', table, models, proteins];
  const ours = (command) => ({ words: hmmstream(command, '--engine', 'hmmer3', ...words(`${command}.tbl`)) });
  const { peer, ...times } = race(inputs.folder, {
    peer: { words: ['hmmsearch', ...words('peer.tbl')] },
    ...onEachPath('search', ours('search')),
    ...onEachPath('pfam', ours('pfam')),
  }, runs);
  if (hitsIn(inputs.path('search.tbl')) !== hitsIn(inputs.path('peer.tbl'))) throw new Error('the hits differ');

  const title = `Library job, ${inputs.nodeCount(models)} nodes: hmmsearch takes ${seconds(peer.seconds)}`;
  const row = table(title, ['Command', ...PATHS, 'Peak memory', 'Main thread']);
  for (const command of ['search', 'pfam']) {
    const own = PATHS.map((path) => times[`${command} ${path}`]);
    const cells = own.map((time) => `${seconds(time.seconds)}, ${ratio(peer.seconds / time.seconds)}`);
    row(command, ...cells, megabytes(own[0].megabytes), percent(mainThreadShare(inputs.folder, ours(command))));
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
      peer: { words: [program, '--cpu', 2, ...words] },
      ours: { words: hmmstream(ownName, '--cpu', 2, ...words) },
    }, runs);
    const speedup = ratio(peer.seconds / ours.seconds);
    row(label, seconds(peer.seconds), seconds(ours.seconds), speedup, megabytes(ours.megabytes));
  }
}

export function families(inputs, { runs }) {
  const rounds = ['jackhmmer', 'jackhmmer', '-N', 3];
  compareWithHmmer3(inputs, runs, 'From sequences and alignments', [
    ...MAIN_MODELS.map((name) =>
      [`jackhmmer, three rounds, ${name}`, ...rounds, inputs.member(name), inputs.database()]),
    ['phmmer, 100 queries, one copy', 'phmmer', 'phmmer', inputs.spacedProteins(100), inputs.database(1)],
    ['hmmbuild, 100 alignments', 'hmmbuild', 'hmmbuild3', 'built.hmm', inputs.manyAlignments(100)],
  ]);
}

export function pressed(inputs, { runs }) {
  const models = inputs.largeLibrary(20_000);
  if (!existsSync(inputs.path(`${models}.h3p`))) run(inputs.folder, ['hmmpress', '-f', models]);
  compareWithHmmer3(inputs, runs, 'A pressed library of 20,000 models', [1, 10].map((count) =>
    [`hmmscan, ${count} of the proteins`, 'hmmscan', 'hmmscan', models, inputs.spacedProteins(count)]));
}
