import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { tee } from '#transforms/core/tee';

const NUMBERS = Array.from({ length: 100 }, (_, at) => at);
const sink = (write) => new Writable({ objectMode: true, highWaterMark: 1, write });

test('every branch gets every record, at the pace of the slowest', async (t) => {
  const [fast, slow] = [[], []];
  let lead = 0;
  await pipeline(Readable.from(NUMBERS), tee(
    [sink((number, _, done) => done(void (lead = Math.max(lead, fast.push(number) - slow.length))))],
    [sink((number, _, done) => setImmediate(() => done(void slow.push(number))))],
  ));
  t.deepEqual([fast, slow], [NUMBERS, NUMBERS]);
  t.true(lead < 10);
});

for (const last of [0, 99]) {
  test(`a branch that fails at record ${last} fails the whole`, async (t) => {
    const failure = new Error('full');
    const other = sink((_number, _, done) => done());
    const failing = sink((number, _, done) => setImmediate(done, number === last ? failure : null));
    await t.throwsAsync(pipeline(Readable.from(NUMBERS), tee([other], [failing])), { is: failure });
    t.true(other.destroyed);
  });
}
