import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { collect } from 'hmmstream/testing';

const joined = (outputs) => (outputs.every(Buffer.isBuffer) ? Buffer.concat(outputs) : outputs);

/** Stages that must see all of their input first, as these tests set them up: for Z, an order or a column's width. */
const WAIT_FOR_THE_END = [
  'alignSequences', 'annotateEValues', 'chain', 'formatA3m', 'formatHtml', 'formatStockholm', 'formatText', 'hmmer3\'s',
  'rank', 'score of shelved', 'search',
];
/** More than a stage can give by passing on a header. */
const FIRST_OUTPUTS = 3;
/** No queue of a stage is this long. */
const MOST_UNREAD = { records: 5000, bytes: 2 ** 24 };
/** A stage that has asked for nothing in so many turns of the event loop has stopped asking. */
const IDLE_TURNS = 200;

/** The input without its end, and then its body over and over. Bytes come as whole copies, in large chunks. */
function* endless(inputs) {
  if (inputs.every(Buffer.isBuffer)) {
    const whole = Buffer.concat(inputs);
    const chunk = Buffer.concat(Array(Math.ceil(2 ** 14 / whole.length)).fill(whole));
    for (let bytes = 0; bytes < MOST_UNREAD.bytes; bytes += chunk.length) yield chunk;
    return;
  }
  const body = inputs.filter(({ type }) => type !== 'start' && type !== 'end');
  yield* inputs.filter(({ type }) => type === 'start');
  for (let count = 0; count < MOST_UNREAD.records; count++) yield body[count % body.length];
}

/**
 * Feeds a stage for as long as it asks for more, and reads only its first outputs. Tells whether it gave those and then
 * stopped asking. The first outputs are waited for, however slow the stage is.
 */
export async function pushesBack(stage, inputs) {
  try {
    let outputs = 0;
    stage.on('error', () => {}).on('data', () => ++outputs === FIRST_OUTPUTS && stage.pause());
    for (const input of endless(inputs)) {
      stage.write(input);
      for (let idle = 0; stage.writableNeedDrain; await turn()) {
        if (outputs < FIRST_OUTPUTS) await sleep(1);
        else if (++idle === IDLE_TURNS) return true;
        if (stage.errored) throw stage.errored;
      }
      if (stage.errored) throw stage.errored;
    }
    return false;
  } finally {
    stage.destroy();
  }
}

/**
 * Declares the tests that every stage must pass. `create()` makes the stage and `inputs()` a fresh array of its
 * input records or byte chunks. `view` reduces its outputs to a form that does not depend on how they are grouped.
 */
export function testStageContract(name, { create, inputs, view = joined }) {
  if (!WAIT_FOR_THE_END.some((start) => name.startsWith(start))) {
    test(`${name} gives output before its input ends, and stops taking input that nobody reads`, async (t) => {
      t.true(await pushesBack(await create(), await inputs()));
    });
  }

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
