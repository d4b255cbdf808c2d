import test from 'ava';
import { standardNormal } from '#lib/statistics/normal';
import { Random, symbolDistribution } from '#lib/statistics/random';

/** The generator in exact integers. */
function* exactDraws(seed) {
  const modulus = 2147483563n;
  let [x, y] = [seed, seed];
  const step = () => {
    [x, y] = [40014n * x % modulus, 40692n * y % 2147483399n];
    return (x - y + modulus) % modulus;
  };
  const table = Array.from({ length: 64 }, step);
  for (let last = 0n; ;) {
    const slot = last * 64n / modulus;
    [last, table[slot]] = [table[slot], step()];
    yield Number(last) / Number(modulus);
  }
}

const draws = (count, draw) => Array.from({ length: count }, draw);

for (const [seed, state] of [[1, 1n], [0, 42n], [-7, 7n], [2147483563, 2147483563n], [-(2 ** 31), 2n ** 31n]]) {
  test(`seed ${seed} gives the draws of exact arithmetic`, (t) => {
    const [random, exact] = [new Random(seed), exactDraws(state)];
    t.true(draws(20_000, () => random.uniform() === exact.next().value).every(Boolean));
  });
}

// Half a million draws meet about 80 whose top bits change when they are scaled, and a few whose slot does.
for (const seed of [3, 2147483563]) {
  test(`with seed ${seed}, the kernel chooses as the plain search does, and never what is impossible`, (t) => {
    const probabilities = Float32Array.of(0.25, 0, 0.0001, 0.6, 0);
    const [plain, quick] = [new Random(seed), new Random(seed)];
    const chosen = Buffer.alloc(500_000);
    const distribution = symbolDistribution(probabilities, Buffer.from('ABCDE'));
    quick.fill(chosen.subarray(0, 10), distribution);
    new Random(1).fill(new Uint8Array(10), distribution);
    quick.fill(chosen.subarray(10), distribution);
    t.true(chosen.toString() === draws(chosen.length, () => 'ABCDE'[plain.choose(probabilities)]).join(''));
    t.is(quick.uniform(), plain.uniform());
    t.is([...new Set(chosen.toString())].sort().join(''), 'ACD');
  });
}

test('normal deviates have the normal distribution, tails included', (t) => {
  const random = new Random(5);
  const values = draws(200_000, () => standardNormal(random));
  // Φ from Abramowitz and Stegun's table 26.1, within four standard errors.
  for (const [x, expected] of [[-3, 0.00135], [-1, 0.15866], [0, 0.5], [0.5, 0.69146], [2.5, 0.99379]]) {
    const observed = values.filter((value) => value < x).length / values.length;
    t.true(Math.abs(observed - expected) < 4 * Math.sqrt(expected * (1 - expected) / values.length), `at ${x}`);
  }
});
