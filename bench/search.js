// The database job: one model against the proteins, with each engine and on each path, beside HMMER 2 and HMMER 3.
import { writeFileSync } from 'node:fs';
import { speedChart } from './chart.js';
import { COPIES, MAIN_MODELS } from './inputs.js';
import { geometricMean, hmmstream, onEachPath, PATHS, race } from './measure.js';
import { megabytes, ratio, seconds, table } from './tables.js';

function report(title, results, peer, job) {
  const row = table(title, ['Model', 'Nodes', peer, ...PATHS, 'Peak memory']);
  const speedup = (times, path) => times[peer].seconds / times[`${job} ${path}`].seconds;
  for (const { name, nodes, times } of results) {
    const cells = PATHS.map((path) => `${seconds(times[`${job} ${path}`].seconds)}, ${ratio(speedup(times, path))}`);
    const memory = Math.max(...PATHS.map((path) => times[`${job} ${path}`].megabytes));
    row(name, nodes, seconds(times[peer].seconds), ...cells, megabytes(memory));
  }
  const means = PATHS.map((path) => ratio(geometricMean(results.map(({ times }) => speedup(times, path)))));
  row('Geometric mean', '', '', ...means);
}

export function search(inputs, { runs, chart }) {
  const results = MAIN_MODELS.map((name) => {
    const [model, newModel] = [inputs.model(name), inputs.hmmer3Model(name)];
    const ours = (...words) => ({ words: hmmstream('search', '--cpu', 2, ...words, inputs.database()) });
    const jobs = { hmmer2: ours(model), hmmer3: ours('--engine', 'hmmer3', newModel) };
    const times = race(inputs.folder, {
      hmm2search: { words: ['hmm2search', '--cpu', 2, model, inputs.database(1)] },
      ...onEachPath('hmmer2', jobs.hmmer2),
      hmmsearch: { words: ['hmmsearch', '--cpu', 2, newModel, inputs.database()] },
      ...onEachPath('hmmer3', jobs.hmmer3),
    }, runs);
    times.hmm2search.seconds *= COPIES;
    return { name, nodes: inputs.nodeCount(model), times };
  });
  report(`Database job, default engine (hmm2search on one copy, times ${COPIES})`, results, 'hmm2search', 'hmmer2');
  report('Database job, --engine hmmer3', results, 'hmmsearch', 'hmmer3');
  if (chart) writeFileSync(chart, speedChart(results, PATHS[0]));
}
