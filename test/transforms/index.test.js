// What the package promises. A name may join these lists; taking one off breaks users' programs.
import { readFileSync } from 'node:fs';
import test from 'ava';
import * as library from 'hmmstream';
import * as testing from 'hmmstream/testing';
import { VERSION } from '#lib/base/version';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const words = (text) => text.trim().split(/\s+/);

const VALUES = words(`
  HmmstreamError alignSequences alignWholeDomains annotateEValues bestPer bothStrands buildModels calibrateModels
  chain correctNull2 createWorkerPool describeHits emitAlignments emitSequences ensureCalibrated findSamples formatA3m
  formatAfa formatAlignments formatCounts formatDfamtblout formatDomtblout formatFasta formatGff3 formatHtml
  formatModels formatNdjson formatPartitions formatStockholm formatSupermatrix formatTblout formatText formatTsv hits
  loadClans loadCutoffs loadModels mergeParts queryModels rank readAlignments readModels readSamples readSequences
  removeOverlaps requireCoverage resolveClans score search searchIteratively searchShard setMode shelveModels
  translate unpackBatch`);

const TYPES = words(`
  AlignedHit Alignment AlignmentRow ClanTable Comparison CutoffRow CutoffTable Domain EngineName ErrorKind Fit Hit
  HitRecord HitsSource Mode Model Progress Round Sample ScoreRecord SearchEnd SearchStart Sequence SequenceBatch
  SequenceDone Stage Summary Thresholds WorkerPool

  AlignSequencesOptions AlignWholeDomainsOptions BuildHmmer3ModelsOptions BuildModelsOptions CalibrateModelsOptions
  EmitAlignmentsOptions EmitSequencesOptions EnsureCalibratedOptions FindSamplesOptions
  FormatAlignmentsOptions FormatFastaOptions FormatHtmlOptions FormatModelsOptions FormatSupermatrixOptions
  FormatTableOptions FormatTextOptions FormatTsvOptions HitsOptions LoadModelsOptions LoadTableOptions
  LongTargetOptions MemoryOptions MergePartsOptions QueryModelsOptions ReadAlignmentsOptions ReadModelsOptions
  ReadSamplesOptions ReadSequencesOptions ResolveClansOptions ScoreOptions SearchIterativelyOptions SearchOptions
  SearchShardOptions ShelveModelsOptions TranslateOptions`);

const TESTING = ['collect', 'collectText', 'feed', 'sampleSequences'];

test('exports these values and types, and no others', (t) => {
  t.deepEqual(Object.keys(library), VALUES);
  t.deepEqual(Object.keys(testing), TESTING);
  const declared = read('dist/transforms/index.d.ts').match(/\w+(?=,|\s*\})/g);
  t.deepEqual(declared.sort(), [...VALUES, ...TYPES].sort());
});

test('the manual has every exported value', (t) => {
  const manual = read('docs/library.md');
  t.deepEqual([...VALUES, ...TESTING].filter((name) => !new RegExp(`\\b${name}[(\`]`).test(manual)), []);
});

test('the manual has every exported type, but for the options that are named after their function', (t) => {
  const manual = read('docs/library.md');
  const named = VALUES.map((name) => `${name[0].toUpperCase()}${name.slice(1)}Options`);
  t.deepEqual(TYPES.filter((name) => !named.includes(name) && !new RegExp(`\\b${name}[<\`]`).test(manual)), []);
});

test('the version is that of package.json', (t) => {
  t.is(VERSION, JSON.parse(read('package.json')).version);
});
