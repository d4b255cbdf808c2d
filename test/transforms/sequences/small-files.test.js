// Small files that share a parser and batches must give what each gives when it is read alone, as a stream.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { BatchJoiner } from '#lib/formats/sequences/joiner';
import { sequenceFiles } from '#transforms/sequences/sequence-files';
import { workspace } from '../../helpers/library.js';
import { seeded } from '../../helpers/random-models.js';

const TEXTS = {
  plain: '>a first\nACDEF\nGHIK\n>b\nMKV\n',
  unended: '>c\nACD\n>d',
  windows: '>e\r\nAC\r\nD1E*\r\n',
  commented: '# from a colleague\n\n>f\nACD\n>\n\n>g\nKK\n',
  embl: 'ID   h; SV 1; linear; protein; STD; UNC; 3 AA.\nSQ   Sequence 3 AA;\n     mkv\n//\n',
  many: '>i\nAC\n'.repeat(3000),
  long: `>j\nAC\n>k\n${'ACDEFGHIK\n'.repeat(30_000)}`,
};

test('any list of small files gives each one\'s records, sample and warnings', async (t) => {
  const gzipped = Object.entries(TEXTS).map(([name, text]) => [`${name}.gz`, gzipSync(text)]);
  const contents = { ...TEXTS, ...Object.fromEntries(gzipped) };
  const { folder } = workspace(t, contents);
  const describe = (batches, sample) => batches.flatMap((batch) =>
    unpackBatch(batch).map(({ name, residues }, at) => `${sample ?? batch.samples[at]} ${name} ${residues}`));
  for (const engine of ['hmmer2', 'hmmer3']) {
    const alone = {};
    for (const [file, content] of Object.entries(contents)) {
      const warnings = [];
      const reader = readSequences({ file, engine, onWarning: (message) => warnings.push(message) });
      alone[file] = { records: describe(await collect(feed(content).pipe(reader)), file), warnings };
    }
    const lists = fc.array(fc.constantFrom(...Object.keys(contents)), { minLength: 3, maxLength: 10 });
    await t.notThrowsAsync(fc.assert(fc.asyncProperty(lists, async (names) => {
      const files = names.map((file) =>
        ({ file, path: join(folder, file), open: () => feed(contents[file]), sample: { name: file } }));
      const warnings = [];
      const batches = await sequenceFiles(files, { engine, onWarning: (message) => warnings.push(message) }).toArray();
      const expected = ['records', 'warnings'].flatMap((kind) => names.flatMap((file) => alone[file][kind]));
      return [...describe(batches), ...warnings].join('\n') === expected.join('\n');
    }), seeded(15)));
  }
});

test('the start of a long sequence is joined to nothing', (t) => {
  const batch = (name) =>
    ({ type: 'sequences', residues: Buffer.from('AC'), offsets: Uint32Array.of(0, 2), headers: [{ name }] });
  const [joiner, given] = [new BatchJoiner(), [batch('plasmid'), { ...batch('long'), continues: true }, batch('long')]];
  t.deepEqual([...given.flatMap((each) => [...joiner.add(each)]), ...joiner.drain()], given);
});
