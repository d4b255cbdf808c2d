import test from 'ava';
import { bothStrands, formatNdjson, search, unpackBatch } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { reverseComplement } from '../../helpers/dna.js';
import { randomModel, randomResidues, uniform } from '../../helpers/random-models.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const sequences = [{ name: 'a', description: 'codes', residues: 'ACGTUNRYMKSWHBVDX' }, { name: 'b', residues: 'AAC' }];

testStageContract('bothStrands', { create: bothStrands, inputs: () => sequences });

test('each sequence is followed by its reverse complement, IUPAC codes included', async (t) => {
  t.deepEqual((await collect(sequences, bothStrands())).flatMap(unpackBatch), [
    sequences[0], { ...sequences[0], residues: 'XHBVDWSMKRYNAACGT' }, sequences[1], { name: 'b', residues: 'GTT' },
  ]);
});

test('an element planted on the reverse strand is found at its true coordinates', async (t) => {
  const model = randomModel({ seed: 3, length: 80, alphabet: 'nucleic' });
  const row = (node) => model.match.subarray(4 * node, 4 * node + 4);
  const element = Array.from({ length: 80 }, (_, node) => 'ACGT'[row(node).indexOf(Math.max(...row(node)))]).join('');
  const noise = (length) => randomResidues(uniform(length), length, 'ACGT');
  const fasta = `>contig\n${noise(1000)}${reverseComplement(element)}${noise(500)}\n`;
  const run = (options) =>
    collectText(feed(fasta), search([model], { thresholds: { score: 30 }, ...options }), formatNdjson());
  t.is(await run({}), '');
  t.like(JSON.parse(await run({ bothStrands: true })), {
    sequence: 'contig', strand: '-', frame: null, domains: [{ seq_from: 501, dna_from: 1001, dna_to: 1080 }],
  });
});
