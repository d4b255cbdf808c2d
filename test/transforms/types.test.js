// Compiles right and wrong programs against the published declarations.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import ts from 'typescript';

const PRELUDE = `
  import { createReadStream } from 'node:fs';
  import { Duplex, PassThrough, Transform } from 'node:stream';
  import { pipeline } from 'node:stream/promises';
  import { createGzip } from 'node:zlib';
  import {
    type AlignedHit, annotateEValues, buildModels, chain, correctNull2, formatHtml, formatText, formatTsv,
    type HitRecord, hits, loadModels, type Model, rank, readAlignments, readSequences, score, search, type Stage,
  } from 'hmmstream';
  declare const models: Model[];`;

const RIGHT = [
  'createReadStream("db").pipe(readSequences()).pipe(score(models)).pipe(annotateEValues()).pipe(formatHtml());',
  'search(models).pipe(formatTsv()).pipe(createGzip()).pipe(process.stdout);',
  'await pipeline(createReadStream("db"), search(models), formatTsv(), process.stdout);',
  'await pipeline(createReadStream("db"), search(models), async (found: AsyncIterable<AlignedHit>) => {});',
  'const whole: Stage<Uint8Array, HitRecord> = chain(readSequences(), score(models), annotateEValues(), rank());',
  'chain(chain(score(models), correctNull2()), annotateEValues()).pipe(formatText());',
  'chain(new PassThrough(), search(models), new Transform(), formatTsv(), createGzip());',
  'chain(new PassThrough(), new PassThrough()).pipe(rank()); search(models).pipe(chain(new Duplex(), rank()));',
  'const own: Stage<HitRecord, HitRecord> = new Transform(); chain(annotateEValues(), own, rank());',
  'for await (const model of chain(readAlignments(), buildModels())) model.length satisfies number;',
  'hits(["a", createReadStream("b"), new Blob([]).stream()], models).each((hit) => hit satisfies AlignedHit);',
];

RIGHT.push(
  'search(models, { records: true }).pipe(formatText());',
  'readSequences().pipe(search(models)).pipe(formatTsv());',
  'for await (const hit of hits([Buffer.from(""), { name: "a", residues: "W" }], models)) hit satisfies AlignedHit;',
  // The README's program, without its imports.
  /```js\n(?:import .*\n)+([^`]+)/.exec(readFileSync(new URL('../../README.md', import.meta.url), 'utf8'))[1]
    .replaceAll(/\/\/.*|\n/g, ' '),
);

const WRONG = [
  'readSequences().pipe(rank());',
  'score(models).pipe(formatTsv());',
  'score(models).pipe(annotateEValues()).pipe(correctNull2());',
  'search(models).pipe(formatText());',
  'readAlignments().pipe(score(models));',
  'chain(readSequences(), annotateEValues());',
  'chain(readSequences(), score(models), rank(), annotateEValues());',
  'chain(readSequences(), score(models)).pipe(rank());',
  'chain(rank());',
  'const own: Stage<Model, Model> = new Transform(); chain(annotateEValues(), own, rank());',
  'for await (const hit of search(models)) hit.evalue satisfies string;',
  'hits("db", models).map((hit) => hit.bits);',
];

test('tsc accepts stages in a right order, and refuses each wrong one', (t) => {
  const statements = [...RIGHT, ...WRONG];
  const text = `${statements.map((statement) => `{ ${statement} }\n`).join('')}${PRELUDE}`;
  const path = fileURLToPath(new URL('program.ts', import.meta.url)).replaceAll('\\', '/');
  const options = {
    strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: ['node'], skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? text : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const refused = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) =>
    statements[file?.getLineAndCharacterOfPosition(start).line] ?? messageText);
  t.deepEqual([...new Set(refused)], WRONG);
});
