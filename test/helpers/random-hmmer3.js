// Random HMMER 3 models and sequences for property tests: gappy ones, ones with impossible steps, and homologs.
import fc from 'fast-check';
import { seededDraws } from '#lib/hmmer3/scoring/random';
import { HMMER3_ALPHABETS } from '#lib/sequences/hmmer3-alphabets';

const MOVE_GROUPS = [[0, 1, 2], [3, 4], [5, 6]];

function shares(weights) {
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

export function randomParameters({ seed, length, alphabet, gaps, hasZeros }) {
  const draw = seededDraws(seed);
  const { size } = HMMER3_ALPHABETS[alphabet];
  const weight = (place, power) => (hasZeros && place > 0 && draw() < 0.1 ? 0 : 1e-3 + draw() ** power);
  const emissions = () => shares(Array.from({ length: size }, (_, place) => weight(place, 6)));
  const moves = () => MOVE_GROUPS.flatMap((group) =>
    shares(group.map((move, place) => weight(place, 1) * (place === 0 ? 1 : move < 3 ? gaps : 30 * gaps))));
  const rows = (count, make) => Float32Array.from(Array.from({ length: count }, make).flat());
  return {
    alphabet, match: rows(length, emissions), transitions: rows(length + 1, moves), composition: rows(1, emissions),
  };
}

/** Random letters, with now and then an odd one, up to `stretch` of the consensus, or such a stretch with a gap. */
function randomSequence({ alphabet, match }, length, draw, stretch) {
  const { size, symbols } = HMMER3_ALPHABETS[alphabet];
  const nodes = match.length / size;
  const below = (count) => Math.floor(draw() * count);
  const likeliest = (node) => {
    const row = match.subarray(node * size, (node + 1) * size);
    return symbols[row.indexOf(Math.max(...row))];
  };
  let text = '';
  while (text.length < length) {
    const kind = draw();
    if (kind > 0.02) text += kind < 0.04 ? symbols[size + 1 + below(symbols.length - size - 1)] : symbols[below(size)];
    for (let node = below(nodes), left = kind > 0.02 ? 0 : below(stretch); left > 0 && node < nodes; left--) {
      text += likeliest(node);
      node += draw() < 0.1 ? 1 + below(12) : 1;
    }
  }
  return text.slice(0, length);
}

export function specimen(shape, lengths, stretch = 14) {
  const parameters = randomParameters(shape);
  const draw = seededDraws(shape.seed + 1);
  const texts = lengths.map((length) => randomSequence(parameters, length, draw, stretch));
  const { codes } = HMMER3_ALPHABETS[shape.alphabet];
  let end = 0;
  return {
    parameters,
    batch: { residues: Buffer.from(texts.join('')), offsets: Uint32Array.of(0, ...lengths.map((size) => end += size)) },
    sequences: texts.map((text) => [...Buffer.from(text)].map((letter) => codes[letter])),
  };
}

export const modelShapes = (longest) => fc.record({
  seed: fc.integer({ min: 1, max: 2 ** 30 }),
  length: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: longest })),
  alphabet: fc.constantFrom('amino', 'amino', 'dna'),
  gaps: fc.constantFrom(0.02, 0.1, 1),
  hasZeros: fc.boolean(),
});

/** PROPERTY_RUNS multiplies the number of cases. */
export const runs = (count) => ({ seed: 1, numRuns: count * Number(process.env.PROPERTY_RUNS ?? 1) });
