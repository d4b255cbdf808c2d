// What the prefilter loses, and how true the E-values of a calibration made at search time are.
import { HELD_OUT_MODELS, MAIN_MODELS } from './inputs.js';
import { hmmstream, run } from './measure.js';
import { percent, table } from './tables.js';

function hitsOf(inputs, ...words) {
  const lines = run(inputs.folder, hmmstream('search', '--format', 'ndjson', ...words)).split('\n').slice(0, -1);
  return lines.map((line) => JSON.parse(line));
}

export function accuracy(inputs) {
  const searches = {
    'Whole domains': (name) => [inputs.model(name), inputs.database(1)],
    'Local (`-f`)': (name) => [inputs.model(name, '-f'), inputs.database(1)],
    'Two-row model': (name) => ['-Z', inputs.proteins.length, ...inputs.splitFamily(name)],
  };
  let row = table('Hits at E ≤ 0.001 that --prefilter keeps', ['Model', ...Object.keys(searches)]);
  const recall = ({ all, kept }) => (all > 0 ? `${kept} of ${all} (${percent(kept / all)})` : 'no hits');
  for (const [label, names] of [['All four', MAIN_MODELS], ['All held out', HELD_OUT_MODELS]]) {
    const totals = Object.values(searches).map((wordsFor) => ({ wordsFor, all: 0, kept: 0 }));
    for (const name of names) {
      row(name, ...totals.map((total) => {
        const [all, kept] = [[], ['--prefilter']].map((flags) =>
          hitsOf(inputs, ...flags, '-E', 0.001, ...total.wordsFor(name)).length);
        total.all += all;
        total.kept += kept;
        return recall({ all, kept });
      }));
    }
    row(label, ...totals.map(recall));
  }

  const limits = [1, 10, 100];
  row = table('False hits of HMMER 3 models among 20,000 shuffled proteins, mean of four models', [
    'Mode', ...limits.map((limit) => `E ≤ ${limit}`),
  ]);
  for (const [label, ...flags] of [['Whole domains'], ['`--mode fs`', '--mode', 'fs']]) {
    const hits = MAIN_MODELS.flatMap((name) =>
      hitsOf(inputs, ...flags, '-E', 100, inputs.hmmer3Model(name), inputs.shuffledProteins()));
    row(label, ...limits.map((limit) => (hits.filter(({ evalue }) => evalue <= limit).length / 4).toFixed(1)));
  }
}
