// Builds a model from an alignment, searches a database with it, and aligns the domains that it finds.
//   node build-search-align.js globins.afa proteins.fa
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { alignSequences, buildModels, calibrateModels, createWorkerPool, readAlignments, search } from 'hmmstream';

async function* domainSequences(hits) {
  for await (const { sequence, domains } of hits) {
    for (const { sequenceFrom, sequenceTo, residues } of domains) {
      yield { name: `${sequence.name}/${sequenceFrom}-${sequenceTo}`, residues };
    }
  }
}

const [alignmentFile, sequenceFile] = process.argv.slice(2);
// All three steps share one set of threads.
const pool = createWorkerPool();

const [model] = await pipeline(
  createReadStream(alignmentFile),
  readAlignments(),
  buildModels({ name: 'family' }),
  calibrateModels({ seed: 1, pool }),
  (models) => models.toArray(),
);
await pipeline(
  createReadStream(sequenceFile),
  search([model], { thresholds: { evalue: 0.001 }, pool }),
  domainSequences,
  alignSequences(model, { pool }),
  process.stdout,
);
await pool.close();
