// Other kinds of work, each beside its peer.
import { copyFileSync } from 'node:fs';
import { COPIES } from './inputs.js';
import { hmmstream, race, run } from './measure.js';
import { megabytes, ratio, seconds, table } from './tables.js';

/** With `scale`, the peer runs on that much less input than hmmstream, and its time is multiplied. */
function versusHmmer2(inputs) {
  const [one, all] = [inputs.database(1), inputs.database()];
  const scratch = 'calibrated.hmm';
  copyFileSync(inputs.path(inputs.mixedLibrary(20)), inputs.path(scratch));
  const rows = [
    ['Local model (pkinase, `-f`)', 'search', [inputs.model('pkinase', '-f')], one, all, COPIES],
    ['1,000-node model', 'search', [inputs.library('nodes1000.hmm', [1000])], one, all, COPIES],
    ['`--forward` (rrm)', 'search', ['--forward', inputs.model('rrm')], one, one],
    ['DNA model, one sequence of 50 million bases', 'search', [inputs.model('MADE1', '--fast'), inputs.chromosome(50)]],
    ['pfam, 2,000 proteins against 100 models', 'pfam', [inputs.mixedLibrary(100), inputs.someProteins(2000)]],
    ['calibrate, 20 models', 'calibrate', ['--seed', 1, scratch]],
  ];
  return rows.map(([label, program, words, theirs = [], ours = [], scale = 1]) => ({
    label,
    scale,
    peer: { words: [`hmm2${program}`, '--cpu', 2, ...words].concat(theirs) },
    ours: { words: hmmstream(program, '--cpu', 2, ...words).concat(ours) },
  }));
}

export function workloads(inputs, { runs }) {
  const row = table('Other work', ['Job', 'HMMER 2', 'hmmstream', 'Ratio', 'Peak memory']);
  for (const { label, scale, ...jobs } of versusHmmer2(inputs)) {
    const { peer, ours } = race(inputs.folder, jobs, runs);
    const peerTime = `${seconds(scale * peer.seconds)}${scale > 1 ? ' (scaled)' : ''}`;
    row(label, peerTime, seconds(ours.seconds), ratio(scale * peer.seconds / ours.seconds), megabytes(ours.megabytes));
  }
}

export function overheads(inputs, { runs }) {
  const row = table('Threads, start-up and gzip', ['Job', 'Time', 'Compared with', 'Time', 'Ratio']);
  function compare(label, job, otherLabel, other, count = runs) {
    const times = race(inputs.folder, { job, other }, count);
    const [ours, theirs] = [times.job.seconds, times.other.seconds];
    row(label, seconds(ours), otherLabel, seconds(theirs), ratio(ours / theirs));
  }

  const search = (...words) => hmmstream('search', '--cpu', 2, inputs.model('globin'), ...words);
  const pinned = { words: ['taskset', '-c', 0, ...search('--cpu', 1, inputs.database())] };
  const plain = { words: search(inputs.database()) };
  compare('globin, `--cpu 1` on one pinned core', pinned, '`--cpu 2`', plain);
  compare('globin, `--histogram`', { words: search('--histogram', inputs.database()) }, 'without', plain);

  compare('globin, `--prefilter`', { words: search('--prefilter', inputs.database()) }, 'without', plain);
  const files = { words: search(...inputs.singleProteins()), bare: true };
  compare('globin, 20,000 files of one protein', files, 'one file', { words: search(inputs.database(1)) });

  const query = ['--cpu', 2, inputs.mixedLibrary(9), inputs.someProteins(1)];
  const small = { words: hmmstream('pfam', '-E', 0.1, ...query), bare: true };
  const label = 'pfam, one protein against nine models';
  compare(label, small, '`node -e 0`', { words: [process.execPath, '-e', 0], bare: true }, 10 * runs);
  compare(label, small, '`hmm2pfam`', { words: ['hmm2pfam', '-E', 0.1, ...query], bare: true }, 10 * runs);

  const call = ['--cpu', 1, '-T', 0, '--tblout', 'call.tbl', inputs.hmmer3Model('globin'), inputs.spacedProteins(3000)];
  const own = { words: hmmstream('hmmsearch3', ...call), bare: true };
  const peer = { words: ['hmmsearch', ...call], bare: true };
  compare('hmmsearch3, one model against 3,000 proteins', own, '`hmmsearch`', peer, 10 * runs);

  const gzipped = inputs.gzippedDatabase();
  const zcat = { words: ['zcat', gzipped] };
  compare('globin, piped from `zcat`', { before: `zcat ${gzipped} |`, words: search() }, '`zcat` alone', zcat);
  compare('globin, reading the gzip file', { words: search(gzipped) }, '`zcat` alone', zcat);

  const parts = [1, 2].map((index) => `${index}.part`);
  const everything = search('-E', 1e9, inputs.database(5));
  parts.forEach((part, at) => run(inputs.folder, [...everything, '--shard', `${at + 1}/2`, '-o', part]));
  const merge = (format) => ({ words: hmmstream('merge', '--format', format, ...parts) });
  compare('merge of 100,000 hits, as text', merge('text'), 'as tsv', merge('tsv'), 1);
}
