// A stage of your own between two of hmmstream's: it keeps the hits whose description has a given word.
//   node custom-stage.js globin.hmm proteins.fa Myoglobin
import { createReadStream } from 'node:fs';
import { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { annotateEValues, correctNull2, formatTsv, loadModels, rank, readSequences, score } from 'hmmstream';

function describedAs(word) {
  return new Transform({
    objectMode: true,
    transform(record, _encoding, done) {
      // Later stages need the start, summary and end records, so pass on whatever is not a hit.
      const keep = record.type !== 'hit' || record.sequence.description?.includes(word);
      done(null, keep ? record : undefined);
    },
  });
}

const [modelFile, sequenceFile, word] = process.argv.slice(2);
const models = await loadModels(modelFile);
await pipeline(
  createReadStream(sequenceFile),
  readSequences(),
  score(models, { thresholds: { evalue: 0.001 } }),
  correctNull2(),
  annotateEValues(),
  describedAs(word),
  rank(),
  formatTsv(),
  process.stdout,
);
