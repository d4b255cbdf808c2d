// Loads the domains of a search into SQLite, a batch at a time.
//   node load-sqlite.js hits.db globin.hmm proteins.fa [more.fa.gz ...]
import { hits, loadModels } from 'hmmstream';
import sqlite from 'node-sqlite3-wasm';

const BATCH_ROWS = 500;
const [databaseFile, modelFile, ...sequenceFiles] = process.argv.slice(2);

const models = await loadModels(modelFile);
// Unranked hits with a given database size leave as they are found, so loading overlaps the search.
const options = { thresholds: { evalue: 0.001, databaseSize: 1e6 }, rank: false };
const batches = hits(sequenceFiles, models, options)
  .flatMap(({ sequence, model, domains }) => domains.map((domain) =>
    [sequence.name, model.name, domain.sequenceFrom, domain.sequenceTo, domain.score, domain.evalue]))
  .batch(BATCH_ROWS)
  .toNodeStream({ objectMode: true, highWaterMark: 1 });

const database = new sqlite.Database(databaseFile);
try {
  // One transaction: if the search fails, closing the database rolls everything back.
  database.exec(`BEGIN; CREATE TABLE IF NOT EXISTS domains
    (sequence TEXT, model TEXT, seq_from INTEGER, seq_to INTEGER, score REAL, evalue REAL)`);
  let loaded = 0;
  // The search waits while this loop is busy, so a slow database never piles rows up in memory.
  for await (const rows of batches) {
    const places = rows.map(() => '(?, ?, ?, ?, ?, ?)').join();
    loaded += database.run(`INSERT INTO domains VALUES ${places}`, rows.flat()).changes;
  }
  database.exec('COMMIT');
  console.log(`Loaded ${loaded} domains`);
} finally {
  database.close();
}
