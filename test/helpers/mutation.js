// Damages valid files at random, and checks that a parser gives a sound result or a typed error.
import test from 'ava';
import { HmmstreamError } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { uniform } from './random-models.js';

const TOKENS = [
  '\n', '\r', ' ', '\t', '\0', '>', '//', '\n//\n', '*', '-', '.', '#', ';', '0', '-1', '1e999', 'NaN', '99999',
  '4294967296', '\xff\xff\xff\xff', '\xff\xff\xff\x7f', '\xef\xbb\xbf', '\nHMMER2.0\n', '__proto__', 'constructor',
  '\n#=GS one WT ', '\n#=GR one SS ', '\n#=GC RF ', '\n#=GF GA ', '\n#=SQ one 1 - - 0..0::0 ', '\n#=RF ', '\n#=SS ',
];

function mutate(original, tokens, random) {
  const below = (limit) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(bytes.length);
    const token = Buffer.from(tokens[below(tokens.length)], 'latin1');
    const elsewhere = below(bytes.length);
    const [removed, added] = [
      [1, Buffer.of(below(256))],
      [1, Buffer.of(bytes[at] ^ 1 << below(8))],
      [0, token],
      [token.length, token],
      [below(40), Buffer.of()],
      [0, bytes.subarray(elsewhere, elsewhere + below(80))],
      [random() < 0.3 ? bytes.length : 1, Buffer.of()],
    ][below(7)];
    bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  }
  return bytes;
}

export const through = (bytes, random, ...stages) =>
  collect(feed(bytes, [Math.floor(random() * bytes.length)]), ...stages);

/** Declares a test for each `[name, file, read(bytes, random)]`. `read` tells whether its result is sound. */
export function testMutations(targets, extraTokens = []) {
  const runs = Math.ceil(Number(process.env.MUTATIONS ?? 3000) / targets.length);
  const tokens = [...TOKENS, ...extraTokens];
  targets.forEach(([name, file, read], seed) => test.serial(`damaged ${name}`, async (t) => {
    const random = uniform(seed);
    t.true(await read(Buffer.from(file), random));
    for (let run = 0; run < runs; run++) {
      const bytes = mutate(file, tokens, random);
      const fail = (outcome) => t.fail(`${outcome}\nInput: ${JSON.stringify(bytes.toString('latin1'))}`);
      try {
        if (!await read(bytes, random)) return fail('The result is unsound.');
      } catch (error) {
        if (!(error instanceof HmmstreamError)) return fail(error.stack);
      }
    }
  }));
}
