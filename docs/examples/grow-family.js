// Searches with a protein in rounds, as jackhmmer does. It saves each round's alignment, and prints the last hits.
//   node grow-family.js query.fa proteins.fa family
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { formatTsv, readSequences, searchIteratively } from 'hmmstream';

const [queryFile, databaseFile, prefix] = process.argv.slice(2);
await pipeline(
  createReadStream(queryFile),
  readSequences({ engine: 'hmmer3' }),
  // Each round opens the database again.
  searchIteratively(() => createReadStream(databaseFile), {
    onRound: (round) => writeFile(`${prefix}-${round.number}.a3m`, round.alignment('a3m')),
  }),
  formatTsv(),
  process.stdout,
);
