import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import test from 'ava';
import { chain, loadModels, search } from 'hmmstream';
import { feed } from 'hmmstream/testing';
import { fixture, fixturePath } from '../../helpers/files.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const models = await loadModels(fixturePath('helix.hmm'));

testStageContract('search', {
  create: () => search(models), inputs: () => feed(fixture('proteins.fa'), 9000).toArray(),
});

test('a search whose input was bad before anyone read it gives that error, and not zero hits', async (t) => {
  const stage = search(models);
  const [error] = await once(stage.end('>bad\nAC\0DE\n'), 'error');
  await turn();
  t.is(error.kind, 'format');
  await t.throwsAsync(finished(stage), { is: error });
  await t.throwsAsync(stage.toArray(), { is: error });
});

test('a stage that failed before it was joined fails the whole', async (t) => {
  const failed = new PassThrough().destroy(new Error('earlier'));
  const [error] = await once(failed, 'error');
  const other = new PassThrough();
  await t.throwsAsync(chain(other, failed).toArray(), { is: error });
  await turn();
  t.true(other.destroyed);
});
