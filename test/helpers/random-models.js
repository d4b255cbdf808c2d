// Seeded random models and sequences for the property tests, made without the project's builder or sampler.
import fc from 'fast-check';
import { allocateNodes } from '#lib/model/model';
import { renormalize } from '#lib/model/renormalize';

const LETTERS = { amino: 'ACDEFGHIKLMNPQRSTVWY', nucleic: 'ACGT' };

/** Mulberry32. */
export function uniform(seed) {
  let state = seed;
  return () => {
    state = state + 0x6d2b79f5 | 0;
    let mixed = Math.imul(state ^ state >>> 15, state | 1);
    mixed ^= mixed + Math.imul(mixed ^ mixed >>> 7, mixed | 61);
    return ((mixed ^ mixed >>> 14) >>> 0) / 2 ** 32;
  };
}

/**
 * `holes` is the share of probabilities that are 0. `coarse` draws from a few values only, so that paths tie.
 * `oddLoops` gives N, C and J loops that differ from the null model's and from each other.
 */
export function randomModel({ seed, length, alphabet = 'amino', mode = 'ls', holes = 0, coarse, oddLoops }) {
  const random = uniform(seed);
  const weight = (scale, power = 1) => {
    if (random() < holes) return 0;
    return scale * (coarse ? 1 + Math.floor(2 * random()) : 0.01 + random() ** power);
  };
  const size = LETTERS[alphabet].length;
  const nodes = allocateNodes(alphabet, length);
  const gapRate = coarse ? 0.5 : 0.4 * random() ** 2 + 0.002;
  for (let node = 0; node < length; node++) {
    for (let symbol = 0; symbol < size; symbol++) {
      nodes.match[node * size + symbol] = weight(1, 8);
      if (node < length - 1) nodes.insert[node * size + symbol] = weight(1, 0.3);
    }
    if (node < length - 1) nodes.transitions.set([1, gapRate, gapRate, 1, 1, 1, 1].map((s) => weight(s)), node * 7);
    const isLocal = mode === 'fs' || mode === 'sw';
    nodes.entry[node] = node === 0 ? 1 : isLocal ? weight(1 / length) : 0;
    nodes.exit[node] = node === length - 1 ? 1 : isLocal ? weight(0.5 / length) : 0;
  }
  const loop = () => (oddLoops ? weight(200, 6) : 350);
  const repeats = mode === 'ls' || mode === 'fs';
  const model = {
    name: `random${seed}`, alphabet, length, ...nodes,
    beginDelete: weight(0.2),
    special: { nb: 1, nn: loop(), ec: 1, ej: Number(repeats), ct: 1, cc: loop(), jb: Number(mode !== 's'), jj: loop() },
    background: new Float32Array(size).map(() => (coarse ? 1 : 0.5 + random())),
    nullLoop: Math.fround(350 / 351),
    cutoffs: {}, commands: [], sequenceCount: 1, date: '', checksum: 0,
  };
  renormalize(model);
  return model;
}

export function randomResidues(random, length, letters) {
  return Array.from({ length }, () => letters[Math.floor(random() * letters.length)]).join('');
}

/** The model's likeliest residues over some or all of its nodes, with substitutions, inserts and deletes. */
function homolog(random, { alphabet, length, match }) {
  const letters = LETTERS[alphabet];
  const noise = 0.6 * random();
  const [from, to] = random() < 0.6 ? [0, length] : [random(), random()].sort().map((x) => Math.ceil(x * length));
  let residues = '';
  for (let node = from; node < to; node++) {
    const row = match.subarray(node * letters.length, (node + 1) * letters.length);
    residues += random() < noise ? randomResidues(random, 1, letters) : letters[row.indexOf(Math.max(...row))];
    if (random() < noise / 10) residues += randomResidues(random, Math.ceil(random() * 12), letters);
    if (random() < noise / 10) node += Math.ceil(random() * 12);
  }
  return residues;
}

/** In turn: random, with odd letters, low in complexity, and with one or several homologous stretches. */
export function randomSequences(model, seed, count, longest = 200) {
  const random = uniform(seed);
  const letters = LETTERS[model.alphabet];
  const size = () => 1 + Math.floor(longest * random() ** 2);
  const flank = () => randomResidues(random, size() >> 2, letters);
  const kinds = [
    () => randomResidues(random, size(), letters),
    () => flank() + homolog(random, model) + flank(),
    () => randomResidues(random, 1 + Math.floor(3 * random()), letters).repeat(size()).slice(0, longest),
    () => homolog(random, model) + flank() + homolog(random, model) + homolog(random, model),
    () => randomResidues(random, size(), `${letters}BJNORUXZ`),
  ];
  return Array.from({ length: count }, (_, index) => ({ name: `seq${index}`, residues: kinds[index % 5]() || 'A' }));
}

export const modelRecipes = (min, max) => fc.record({
  seed: fc.noBias(fc.nat()),
  length: fc.integer({ min, max }),
  alphabet: fc.constantFrom('amino', 'nucleic'),
  mode: fc.constantFrom('ls', 'fs', 'sw', 's'),
  holes: fc.constantFrom(0, 0, 0, 0.01, 0.2),
  coarse: fc.constantFrom(false, false, true),
  oddLoops: fc.constantFrom(false, false, true),
});

/** PROPERTY_RUNS multiplies the number of cases, for a longer search than the suite has time for. */
export const seeded = (runs) => ({ seed: 20_261_220, numRuns: runs * Number(process.env.PROPERTY_RUNS ?? 1) });
