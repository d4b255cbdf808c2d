// The contract must fail the stages that it is there to catch.
import { Transform } from 'node:stream';
import test from 'ava';
import { pushesBack } from '../../helpers/stage-contract.js';

const INPUTS = [{ type: 'start' }, { type: 'hit' }, { type: 'end' }];
const stage = (transform) => new Transform({ objectMode: true, transform });

test('a stage that hands each record on pushes back', async (t) => {
  t.true(await pushesBack(stage((record, _encoding, done) => done(null, record)), INPUTS));
});

test('a stage that keeps all but its first record does not', async (t) => {
  const keeper = stage((record, _encoding, done) => done(null, record.type === 'start' ? record : undefined));
  t.false(await pushesBack(keeper, INPUTS));
});

test('nor does one that piles up output which nobody reads', async (t) => {
  const piler = stage();
  piler._write = (record, _encoding, done) => {
    piler.push(record);
    done();
  };
  t.false(await pushesBack(piler, INPUTS));
});
