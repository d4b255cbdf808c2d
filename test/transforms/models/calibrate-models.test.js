import test from 'ava';
import { calibrateModels, loadModels } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { assertClose } from '../../helpers/alignments.js';
import { fixturePath } from '../../helpers/files.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const [GLOBIN] = await loadModels(fixturePath('globin-hmmer.hmm'));
const [HELIX] = await loadModels(fixturePath('helix.hmm'));
const SMALL = { count: 500, meanLength: 40, lengthDeviation: 20, seed: 9, threads: 0 };
const LIBRARY = Array(30).fill({ ...HELIX, calibration: undefined });

const calibrations = async (models, options) =>
  (await collect(models, calibrateModels({ ...SMALL, ...options }))).map(({ calibration }) => calibration);

test('agrees with hmm2calibrate --seed 1, whatever the threads', async (t) => {
  const fits = [];
  const onFit = (fit) => fits.push(fit);
  for (const threads of [0, 2]) await collect([GLOBIN], calibrateModels({ seed: 1, threads, onFit }));
  t.deepEqual(fits[0], fits[1]);
  // Debian's hmm2calibrate skips seven draws, so its first sequences differ; the rest are the same.
  assertClose(t, [fits[0].calibration.mu, fits[0].calibration.lambda], [-37.925953, 0.24181], 0.003);
  assertClose(t, [fits[0].maximum], [-7.617]);
});

test('a model\'s sample depends on its place in the file, unless it is independent', async (t) => {
  const [first, second] = await calibrations(LIBRARY);
  t.notDeepEqual(first, second);
  t.deepEqual(await calibrations(LIBRARY, { independent: true }), LIBRARY.map(() => first));
});

test('a share of a library gets the results of the whole', async (t) => {
  const only = (index) => index % 7 === 3;
  const whole = await calibrations(LIBRARY);
  t.deepEqual(await calibrations(LIBRARY, { only }), whole.map((result, index) => (only(index) ? result : undefined)));
});

test('adds a COM line to a copy', async (t) => {
  const [model] = await collect([HELIX], calibrateModels({ ...SMALL, command: 'again' }));
  t.deepEqual(model.commands, [...HELIX.commands, 'again']);
});

test('refuses settings that could never give a sequence', (t) => {
  for (const options of [{ count: 0 }, { meanLength: 0.5 }, { lengthDeviation: -1 }, { fixedLength: 0 }]) {
    t.is(t.throws(() => calibrateModels(options)).kind, 'usage');
  }
});

testStageContract('calibrateModels', { create: () => calibrateModels(SMALL), inputs: () => LIBRARY.slice(0, 4) });
