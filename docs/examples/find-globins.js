// Finds the globins among some proteins, and prints a line for each. This is what `npm start` runs.
//   node find-globins.js fixtures/globin.hmm fixtures/proteins.fa
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { loadModels, search } from 'hmmstream';

const line = (name, range, bits, evalue) => `${name.padEnd(24)}${range.padStart(9)}${bits.padStart(8)}  ${evalue}`;

const [modelFile, sequenceFile] = process.argv.slice(2);
const models = await loadModels(modelFile);
const found = await pipeline(
  createReadStream(sequenceFile),
  search(models, { thresholds: { evalue: 0.001 } }),
  (hits) => hits.toArray(),
);

console.log(`${found.length} proteins of ${sequenceFile} match the model ${models[0].name}, at E <= 0.001:\n`);
console.log(line('Protein', 'Residues', 'Bits', 'E-value'));
for (const { sequence, domains, score, evalue } of found) {
  const residues = domains.map(({ sequenceFrom, sequenceTo }) => `${sequenceFrom}-${sequenceTo}`).join(',');
  console.log(line(sequence.name, residues, score.toFixed(1), evalue.toExponential(1)));
}
console.log('\nFor your own genomes or proteins:  hmmstream annotate Pfam-A.hmm.gz genomes/ -o domains.tsv');
