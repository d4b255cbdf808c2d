// The end of a pipeline that feeds several others.
import { type Duplex, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { takeBlocks } from './blocks.js';
import { createStage } from './stage.js';

/**
 * Gives every record to each branch, which is a list of stages that ends in a sink. It goes at the pace of the slowest
 * branch, and finishes when all have. A failure anywhere destroys them all. The branches share the records.
 */
export function tee(...branches: (Duplex | Writable)[][]): Writable {
  const heads = branches.map(() => createStage<unknown, unknown>({ queue: 1, transform: (record) => [record] }));
  const runs = branches.map((branch, at) => pipeline([heads[at], ...branch]));
  const whole = new Writable({
    objectMode: true,
    highWaterMark: 1,
    write(record, _encoding, done) {
      let waiting = heads.length + 1;
      const taken = (): unknown => --waiting === 0 && done();
      for (const head of heads) head.write(record, taken);
      taken();
    },
    final(done) {
      for (const head of heads) head.end();
      Promise.all(runs).then(() => done(), done);
    },
    destroy(error, done) {
      for (const head of heads) head.destroy(error ?? undefined);
      void Promise.allSettled(runs).then(() => done(error));
    },
  });
  for (const run of runs) run.catch((error: Error) => whole.destroy(error));
  return takeBlocks(whole, 'results');
}
