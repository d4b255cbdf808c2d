import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import test from 'ava';
import { collect } from 'hmmstream/testing';

const joined = (outputs) => (outputs.every(Buffer.isBuffer) ? Buffer.concat(outputs) : outputs);

/**
 * Declares the tests that every stage must pass. `create()` makes the stage and `inputs()` a fresh array of its
 * input records or byte chunks. `view` reduces its outputs to a form that does not depend on how they are grouped.
 */
export function testStageContract(name, { create, inputs, view = joined }) {
  test(`${name} gives a slow consumer the same output`, async (t) => {
    const outputs = [];
    const slow = new Writable({
      objectMode: true,
      highWaterMark: 1,
      write(output, _encoding, done) {
        outputs.push(output);
        setImmediate(done);
      },
    });
    await pipeline(Readable.from(await inputs()), await create(), slow);
    t.not(outputs.length, 0);
    t.deepEqual(view(outputs), view(await collect(await inputs(), await create())));
  });

  test(`${name} passes an upstream error on and closes`, async (t) => {
    const failure = new Error('upstream failed');
    const stage = await create();
    async function* failing() {
      yield* (await inputs()).slice(0, 2);
      await turn();
      throw failure;
    }
    await t.throwsAsync(collect(failing(), stage), { is: failure });
    t.true(stage.destroyed);
  });

  test(`${name} closes when destroyed early, without ending`, async (t) => {
    const stage = await create();
    let ended = false;
    stage.on('end', () => ended = true).resume();
    for (const input of (await inputs()).slice(0, 2)) stage.write(input);
    stage.destroy();
    await once(stage, 'close');
    await turn();
    t.false(ended);
  });

  test(`${name} reports an earlier error to whoever comes later`, async (t) => {
    const failure = new Error('failed before it was read');
    const stage = (await create()).on('error', () => {});
    await new Promise((closed) => stage.once('close', closed).destroy(failure));
    await turn();
    t.is(stage.errored, failure);
    t.true(stage.closed);
    await t.throwsAsync(finished(stage), { is: failure });
    await t.throwsAsync(stage.toArray(), { is: failure });
    await t.throwsAsync(pipeline(stage, new PassThrough({ objectMode: true })), { is: failure });
    const [input] = await inputs();
    t.like(await new Promise((answered) => stage.write(input, answered)), { code: 'ERR_STREAM_DESTROYED' });
  });

  test(`${name} does not look ended to whoever comes after it was destroyed`, async (t) => {
    const stage = await create();
    await once(stage.destroy(), 'close');
    await t.throwsAsync(finished(stage), { code: 'ERR_STREAM_PREMATURE_CLOSE' });
    await t.throwsAsync(stage.toArray(), { code: 'ERR_STREAM_PREMATURE_CLOSE' });
  });
}
