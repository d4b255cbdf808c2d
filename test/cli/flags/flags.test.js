import test from 'ava';
import { addedIn, extension, integer, parseFlags, real, toggle } from '#cli/flags/flags';

const TABLE = {
  '-q': toggle(''), '-m': toggle(''), '-n': integer('', { min: 1 }), '-T': real(''),
  '--forward': toggle(''), '--format': extension(real('')), '--domE': real(''), '--domT': real(''),
};
const parse = (line) => parseFlags(line.split(' '), TABLE);

test('short flags combine, and values may be attached or negative', (t) => {
  const flags = parse('-qmn5 -T -10 --domE=1e-3 file - -- -q');
  t.deepEqual(['-q', '-m', '-n', '-T', '--domE'].map(flags.get), [true, true, 5, -10, 0.001]);
  t.deepEqual(flags.operands, ['file', '-', '-q']);
  t.is(flags.last('-m', '-q'), '-m');
});

test('a prefix that is unique among HMMER 2\'s flags stays unique', (t) => {
  t.true(parse('--for').has('--forward'));
  t.is(parse('--form 1').get('--format'), 1);
  t.throws(() => parse('--dom 1'), { message: '--dom could mean --domE or --domT' });
});

test('a flag takes no prefix from one of an earlier release', (t) => {
  const table = { ...addedIn(3, { '--formally': toggle('') }), ...TABLE, ...addedIn(2, { '--formals': toggle('') }) };
  const meaning = (prefix) => parseFlags([prefix, '1'], table).given[0].name;
  t.deepEqual(
    ['--for', '--forma', '--formal', '--formall'].map(meaning), ['--forward', '--format', '--formals', '--formally']);
});

test('a range may leave its limits out', (t) => {
  const table = { '-p': real('', { above: 0, below: 1 }) };
  t.is(parseFlags(['-p', '0.5'], table).get('-p'), 0.5);
  for (const limit of ['0', '1']) {
    t.throws(() => parseFlags(['-p', limit], table), { message: /needs a number above 0 and below 1/ });
  }
});

test('mistakes are named', (t) => {
  t.throws(() => parse('-n 0'), { message: '-n needs a whole number of 1 or more, not "0"' });
  t.throws(() => parse('-T'), { message: '-T needs a value' });
  t.throws(() => parse('--forward=1'), { message: '--forward takes no value' });
  t.throws(() => parse('--dome 1'), { message: /did you mean --domE\?/ });
  t.throws(() => parse('-forward'), { message: /did you mean --forward\?/ });
});
