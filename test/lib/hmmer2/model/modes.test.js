import test from 'ava';
import { MODES, withMode } from '#lib/hmmer2/model/modes';
import { assertClose } from '../../../helpers/alignments.js';
import { randomModel } from '../../../helpers/random-models.js';

const BASE = { ...randomModel({ seed: 1, length: 3 }), beginDelete: 0.25, calibration: { mu: 1, lambda: 1 } };

test('a local mode spreads entries evenly, and exits so that each is as likely in the end', (t) => {
  const { entry, exit, transitions } = withMode(BASE, 'fs', { entry: 0.4, exit: 0.6 });
  assertClose(t, entry, [0.6 * 0.75, 0.2 * 0.75, 0.2 * 0.75]);
  assertClose(t, exit, [0.3, 0.3 / 0.7, 1]);
  assertClose(t, transitions.subarray(0, 3), BASE.transitions.subarray(0, 3).map((move) => move / 1.3));
});

test('only ls and fs can return for another domain', (t) => {
  t.deepEqual(['ls', 'fs', 'sw', 's'].map((mode) => withMode(BASE, mode).special.ej), [0.5, 0.5, 0, 0]);
});

test('the result does not depend on the mode before', (t) => {
  for (const before of MODES) {
    for (const after of MODES) {
      const [direct, changed] = [BASE, withMode(BASE, before)].map((model) => withMode(model, after));
      for (const key of ['entry', 'exit', 'transitions']) assertClose(t, changed[key], direct[key]);
    }
  }
});

test('the copy loses the calibration, and the original is untouched', (t) => {
  const before = BASE.transitions.slice();
  t.is(withMode(BASE, 'sw').calibration, undefined);
  t.deepEqual([BASE.transitions, BASE.calibration], [before, { mu: 1, lambda: 1 }]);
});
