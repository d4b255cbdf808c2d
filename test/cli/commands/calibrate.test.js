import test from 'ava';
import { assertFatal } from '../../helpers/cli.js';
import { fixture } from '../../helpers/files.js';
import { library, workspace } from '../../helpers/library.js';

const CALIBRATE = 'calibrate --seed 3 --num 600 --fixed 12';
const evdLines = (text) => String(text).match(/^EVD .*/gm);

test('rewrites the file with the figures that it prints', async (t) => {
  const { run, read } = workspace(t, { lib: library('a', 'b') });
  const { stdout } = await run(`${CALIBRATE} --cpu 0 --histfile bars lib`);
  t.regex(stdout, /^Length fixed to: {10}12\nNumber of samples: {8}600\nrandom seed: {14}3\nhist.*bars\n- -/m);
  const printed = [...stdout.matchAll(/^mu +: +(\S+)\nlambda : +(\S+)$/gm)].map(([, mu, lambda]) => `EVD ${mu} ${lambda}`);
  t.is(printed.length, 2);
  t.deepEqual(evdLines(read('lib')).map((line) => line.replace(/ +/g, ' ')), printed);
  t.regex(String(read('lib')), /^COM {3}hmmstream calibrate --seed 3 .* lib$/m);
  t.regex(String(read('bars')), /^HMM: a\nscore .*P\(chi-square\)[^\n]*\n\/\/\nHMM: b\n/s);
});

test('a binary file stays binary, and "-" is a filter', async (t) => {
  const { run, read } = workspace(t, { bin: fixture('helix.bin') });
  await run(`${CALIBRATE} bin`);
  t.deepEqual(read('bin').subarray(0, 4), fixture('helix.bin').subarray(0, 4));
  const { stdout } = await run(`${CALIBRATE} -`, { input: fixture('helix.bin') });
  t.regex(stdout, /^HMMER2\.0/);
  t.deepEqual(evdLines(stdout), evdLines((await run('convert bin -')).stdout));
});

test('a failure leaves the file as it was', async (t) => {
  const files = { lib: library('a'), three: fixture('helix-hmmer3.hmm') };
  const { run, read } = workspace(t, files);
  assertFatal(t, await run('calibrate --num 20 lib'), /a: .*larger --num/);
  assertFatal(t, await run('calibrate --pvm lib'), /cluster/);
  assertFatal(t, await run('calibrate three'), /would overwrite HMMER 3 models/);
  for (const [name, content] of Object.entries(files)) t.is(String(read(name)), String(content));
});
