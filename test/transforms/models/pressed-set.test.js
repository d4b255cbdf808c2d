// A library that a crash or a broken copy has damaged is refused, and never searched as if it were whole.
import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { formatModels, HmmstreamError, loadModels } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { BinaryModelParser } from '#lib/formats/models/binary-parser';
import { checkPressedSet } from '#transforms/models/pressed-set';
import { hmmstream } from '../../helpers/cli.js';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';

const SECTOR_BYTES = 512;

function offsetsIn(bytes) {
  const offsets = [];
  const parser = new BinaryModelParser('hmmer3', (offset) => offsets.push(offset));
  Array.from(parser.transform(bytes));
  parser.flush();
  return offsets;
}

const PRESSED = fixture('globin-parts.h3m');
const HMMER2 = Buffer.concat(
  await collect(await loadModels(fixturePath('globin-parts.hmm')), formatModels({ format: 'binary' })));

// Less than two rows of zeros at the very end of HMMER 2's form could be a model's own.
for (const [name, sound, spared] of [['HMMER 3', PRESSED, 0], ['HMMER 2', HMMER2, 56]]) {
  test(`a sector of zeros anywhere in a binary library of ${name} is an error`, (t) => {
    t.true(offsetsIn(sound).length > 1);
    for (let start = 0; start < sound.length - spared; start += start < sound.length - 1000 ? 61 : 1) {
      const damaged = Buffer.from(sound).fill(0, start, Math.min(start + SECTOR_BYTES, sound.length));
      t.throws(() => offsetsIn(damaged), { instanceOf: HmmstreamError }, `from byte ${start}`);
    }
  });
}

async function press(t) {
  const stem = join(scratchFolder(t), 'library');
  writeFileSync(stem, fixture('globin-parts-hmmer3.hmm'));
  t.is((await hmmstream(['hmmpress', stem])).status, 0);
  return [stem, `${stem}.h3m`];
}

test('a .h3m that is cut between two models is shown up by its index, or else by its .h3f', async (t) => {
  const [stem, path] = await press(t);
  checkPressedSet(path);
  const cut = offsetsIn(readFileSync(path)).at(-1);
  truncateSync(path, cut);
  const blames = (suffix) => t.throws(() => checkPressedSet(path), {
    message: new RegExp(`library.h3m: the file is cut short.*library.${suffix} has a model at byte ${cut};`),
  });
  blames('h3i');
  writeFileSync(`${stem}.h3i`, 'a stub');
  blames('h3f');
  rmSync(`${stem}.h3f`);
  t.notThrows(() => checkPressedSet(path));
});

test('no command takes a library that is cut between two models for the whole', async (t) => {
  const [stem, path] = await press(t);
  truncateSync(path, offsetsIn(readFileSync(path)).at(-1));
  const proteins = fixturePath('proteins.fa');
  const commands = [['hmmscan', stem, proteins], ['search', '--engine', 'hmmer3', path, proteins], ['hmmstat', stem]];
  for (const words of commands) {
    const { status, stderr } = await hmmstream(words);
    t.is(status, 1);
    t.regex(stderr, /the file is cut short/);
  }
});
