// Loaded into the command through NODE_OPTIONS: its pauses take no time, but move its clock and that of the mocks.
// Once INTERRUPT_AT seconds have passed, it gets SIGINT.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import timers from 'node:timers/promises';

const { MOCK, INTERRUPT_AT = Infinity } = process.env;
const { setTimeout: sleep } = timers;
const start = Date.now();
let elapsed = 0;

Date.now = () => start + elapsed;
timers.setTimeout = async (milliseconds) => {
  elapsed += milliseconds;
  writeFileSync(join(MOCK, 'now'), `${Math.floor(elapsed / 1000)}\n`);
  if (elapsed < INTERRUPT_AT * 1000) return;
  process.kill(process.pid, 'SIGINT');
  await sleep(60_000);
};
