import test from 'ava';
import { collect, feed } from 'hmmstream/testing';
import { indexModels } from '#transforms/models/index-models';
import { fixture } from '../../helpers/files.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const ascii = fixture('helix.hmm').toString().replace('Six columns', 'HMMER2.0 é');
const offsets = async (input, chunks) =>
  (await collect(feed(input, chunks), indexModels())).map(({ offset }) => offset);

testStageContract('indexModels', { create: indexModels, inputs: () => feed(ascii.repeat(40), 500).toArray() });

test('finds the first byte of each ASCII model, whatever precedes it and wherever the input is cut', async (t) => {
  const parts = [
    '\uFEFF', ascii.replaceAll('\n', '\r\n'), '\uFEFF', ascii.trimEnd(), '', fixture('helix-hmmer3.hmm').toString(),
    '\n\n', ascii.replaceAll('\n', '\r'), '', ascii,
  ];
  const expected = [1, 3, 5, 7, 9].map((count) => Buffer.byteLength(parts.slice(0, count).join('')));
  for (const chunks of [1, 5, Infinity]) t.deepEqual(await offsets(parts.join(''), chunks), expected);
});

test('finds the first byte of each binary model', async (t) => {
  const binary = fixture('helix.bin');
  for (const chunks of [1, Infinity]) {
    t.deepEqual(await offsets(Buffer.concat([binary, binary, binary]), chunks), [0, binary.length, 2 * binary.length]);
  }
});
