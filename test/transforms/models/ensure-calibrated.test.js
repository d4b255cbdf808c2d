import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { ensureCalibrated, setMode } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { fixturePath, scratchFolder } from '../../helpers/files.js';
import { randomModel } from '../../helpers/random-models.js';
import { globinParts } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const tiny = [1, 2, 3].map((seed) => randomModel({ seed, length: 8 }));
const calibrations = async (models, options) =>
  (await collect(models, ensureCalibrated({ cacheFolder: false, ...options }))).map(({ calibration }) => calibration);

testStageContract('ensureCalibrated', {
  create: () => ensureCalibrated({ cacheFolder: false }),
  inputs: () => [tiny[0], ...globinParts],
});
testStageContract('setMode', { create: () => setMode('fs'), inputs: () => globinParts });

test('the result is near that of hmm2calibrate, and a calibrated model keeps its own', async (t) => {
  const [model] = globinParts;
  const [fresh, kept] = await calibrations([{ ...model, calibration: undefined }, model]);
  // The score that one sequence in a thousand reaches. Between seeds it moves by about a bit.
  const threshold = ({ mu, lambda }) => mu + Math.log(1000) / lambda;
  t.true(Math.abs(threshold(fresh) - threshold(model.calibration)) < 1.5);
  t.is(kept, model.calibration);
});

test('a model\'s result does not depend on its library', async (t) => {
  t.deepEqual((await calibrations(tiny))[2], (await calibrations([tiny[2]]))[0]);
});

test('the cache goes by content, and a damaged entry is only a miss', async (t) => {
  const cacheFolder = scratchFolder(t);
  const [first] = await calibrations([tiny[0]], { cacheFolder });
  const entry = join(cacheFolder, readdirSync(cacheFolder, { recursive: true }).find((name) => name.endsWith('.json')));
  writeFileSync(entry, '{"mu":-1,"lambda":2}');
  const [local] = await collect([tiny[0]], setMode('fs'));
  const [renamed, otherMode] = await calibrations([{ ...tiny[0], name: 'other' }, local], { cacheFolder });
  t.deepEqual(renamed, { mu: -1, lambda: 2 });
  t.not(otherMode.lambda, 2);
  writeFileSync(entry, '{"mu":');
  t.deepEqual(await calibrations([tiny[0]], { cacheFolder }), [first]);
});

test('a cache that cannot be written is one warning', async (t) => {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const results = await calibrations(tiny, { cacheFolder: fixturePath('proteins.fa'), onWarning });
  t.true(results.every(Boolean));
  t.is(warnings.length, 1);
  t.regex(warnings[0], /HMMSTREAM_CACHE/);
});
