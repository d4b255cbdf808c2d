// The main benchmark: one model against the protein database, beside HMMER 2 and HMMER 3.
import { createReadStream, writeFileSync } from 'node:fs';
import { loadModels, readSequences, score } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { speedChart } from './chart.js';
import { COPIES, MAIN_MODELS } from './inputs.js';
import { geometricMean, hmmstream, race } from './measure.js';
import { megabytes, percent, ratio, seconds, table } from './tables.js';

async function passShares(inputs, model, prefilter) {
  const models = await loadModels(inputs.path(model));
  const database = createReadStream(inputs.path(inputs.database()));
  const { passed, sequences } = (await collect(database, readSequences(), score(models, { prefilter }))).at(-1);
  return [passed.prefilter, passed.bound].map((count) => percent(count / sequences));
}

export async function search(inputs, { runs, chart }) {
  const results = [];
  for (const name of MAIN_MODELS) {
    const model = inputs.model(name);
    const times = race(inputs.folder, {
      hmmer2: { words: ['hmm2search', '--cpu', 2, model, inputs.database(1)] },
      exact: { words: hmmstream('search', '--cpu', 2, model, inputs.database()) },
      hmmer3: { words: ['hmmsearch', '--cpu', 2, inputs.hmmer3Model(name), inputs.database()] },
      prefilter: { words: hmmstream('search', '--cpu', 2, '--prefilter', model, inputs.database()) },
    }, runs);
    times.hmmer2.seconds *= COPIES;
    results.push({ name, model, nodes: inputs.nodeCount(model), ...times });
  }

  const billions = (nodes, time) => (nodes * inputs.residueCount * COPIES / time.seconds / 1e9).toFixed(1);
  const mean = (peer, ours) => ratio(geometricMean(results.map((times) => times[peer].seconds / times[ours].seconds)));

  let row = table(`Default search (hmm2search timed on one copy, times ${COPIES})`, [
    'Model', 'Nodes', 'hmm2search', 'hmmstream', 'Ratio', 'Billion cells/s', 'Peak memory', 'Pass the bound',
  ]);
  for (const { name, model, nodes, hmmer2, exact } of results) {
    const [, bound] = await passShares(inputs, model, false);
    const speedup = ratio(hmmer2.seconds / exact.seconds);
    const figures = [billions(nodes, exact), megabytes(exact.megabytes), bound];
    row(name, nodes, seconds(hmmer2.seconds), seconds(exact.seconds), speedup, ...figures);
  }
  row('Geometric mean', '', '', '', mean('hmmer2', 'exact'));

  row = table('With --prefilter', [
    'Model', 'HMMER 3', 'hmmstream', 'Ratio', 'Billion cells/s', 'Peak memory', 'Pass the prefilter', 'And the bound',
  ]);
  for (const { name, model, nodes, hmmer3, prefilter } of results) {
    const speedup = ratio(hmmer3.seconds / prefilter.seconds);
    const shares = await passShares(inputs, model, true);
    const figures = [billions(nodes, prefilter), megabytes(prefilter.megabytes), ...shares];
    row(name, seconds(hmmer3.seconds), seconds(prefilter.seconds), speedup, ...figures);
  }
  row('Geometric mean', '', '', mean('hmmer3', 'prefilter'));

  if (chart) writeFileSync(chart, speedChart(results));
}
