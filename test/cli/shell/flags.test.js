import test from 'ava';
import { extension, integer, parseFlags, real, toggle } from '#cli/shell/flags';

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

test('mistakes are named', (t) => {
  t.throws(() => parse('-n 0'), { message: '-n needs a whole number of 1 or more, not "0"' });
  t.throws(() => parse('-T'), { message: '-T needs a value' });
  t.throws(() => parse('--forward=1'), { message: '--forward takes no value' });
  t.throws(() => parse('--dome 1'), { message: /did you mean --domE\?/ });
  t.throws(() => parse('-forward'), { message: /did you mean --forward\?/ });
});
