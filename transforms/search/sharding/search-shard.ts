// One share of a search, as a part file that mergeParts() joins with the others.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type Duplex, pipeline, type Readable } from 'node:stream';
import { HmmstreamError } from '../../../lib/base/errors.js';
import { omit } from '../../../lib/base/omit.js';
import { checkNumber } from '../../../lib/base/options.js';
import type { Model } from '../../../lib/model/model.js';
import type { SearchStart } from '../../../lib/results/records.js';
import { descriptionsOf, type Fingerprint, type SearchJob, type Shard } from '../../../lib/sharding/part.js';
import { CHUNK_BYTES, fingerprint } from '../../io/file-bytes.js';
import type { ReadSequencesOptions } from '../../sequences/read-sequences.js';
import type { TranslateOptions } from '../../sequences/translate.js';
import { onSearchThreads } from '../search.js';
import { type ScoringOptions, scoringStages } from '../search-stages.js';
import { formatPart } from './format-part.js';
import { openShare, type ShareInput } from './share.js';

export interface SearchShardOptions extends ScoringOptions, Omit<ReadSequencesOptions, 'file'> {
  /** Which share to search: `index` counts from 1 to `count`. */
  shard: Shard;
  /** What `hmmstream merge` calls the inputs in a report; `-` by default. */
  modelFile?: string;
  sequenceFile?: string;
  /** With the hmmer3 engine, the program whose report `hmmstream merge` writes, if not hmmsearch or hmmscan. */
  program?: SearchJob['names']['program'];
}

/** All that decides a search's comparisons, but for its models and inputs. A part's bytes depend on this order. */
function settingsOf(
  start: SearchStart, options: ScoringOptions & ReadSequencesOptions & TranslateOptions,
): SearchJob['options'] {
  const { groupBy, thresholds, forward, prefilter, engine, filters, seed, wholeDomains, ...others } = start;
  const { translate = false, format, geneticCode, minLength } = options;
  return {
    groupBy,
    thresholds: Object.fromEntries(Object.entries(thresholds).sort()),
    forward,
    prefilter,
    xnu: Boolean(options.xnu),
    histogram: Boolean(options.histogram),
    correctNull2: options.correctNull2 !== false,
    bothStrands: Boolean(options.bothStrands),
    translate: translate === true ? {} : translate,
    cds: options.cds === true ? {} : options.cds || undefined,
    format,
    engine,
    filters,
    seed,
    wholeDomains,
    ...omit(others, 'type', 'models'),
    sampleReading: start.samples && { geneticCode, minLength },
  };
}

export function shareInput(source: string | Readable): ShareInput {
  if (typeof source !== 'string') return { file: 'the piped input', open: () => source };
  return { file: source, path: source, open: () => createReadStream(source, { highWaterMark: CHUNK_BYTES }) };
}

async function fingerprintOf({ path, sample }: ShareInput): Promise<Fingerprint> {
  const features = sample?.features && await fingerprintOf(sample.features);
  return { ...(path !== undefined && await fingerprint(path)), features };
}

/** As `searchShard`, for files that say how they are to be read. */
export async function searchShardOf(
  models: readonly Model[], inputs: readonly ShareInput[], given: SearchShardOptions,
): Promise<Readable> {
  const { shard: { index, count }, modelFile = '-', sequenceFile = '-', program } = given;
  const warnings = new Set<string>();
  const onWarning = (message: string): void => {
    if (!warnings.has(message)) given.onWarning?.(message);
    warnings.add(message);
  };
  const options = { ...given, ...onSearchThreads(given), onWarning };
  // Blocks are counted ahead, so that the part does not depend on which thread finished first.
  const scoring = scoringStages(models, options);

  const fingerprints: Fingerprint[] = [];
  for (const input of inputs) fingerprints.push(await fingerprintOf(input));
  const common = createHash('sha256');
  const share = await openShare(inputs.map((input, at) => ({ ...input, size: fingerprints[at].size })), {
    ...options, onCommonBytes: (chunk) => common.update(chunk),
  });
  const part = formatPart({
    ...options,
    holdsModels: index === 1,
    describe: (start, hash) => ({
      kind: 'search', shard: { index, count }, models: hash, inputs: fingerprints, options: settingsOf(start, options),
      names: { modelFile, sequenceFile, program }, descriptions: index === 1 ? descriptionsOf(start) : undefined,
    }),
    conclude: () => ({ common: common.digest('hex'), warnings: [...warnings] }),
  });
  // An error reaches the caller through the part, which the pipeline destroys with it.
  pipeline([...share, ...scoring, part] as Duplex[], () => {});
  return part;
}

/**
 * Searches one share of the inputs, and gives the bytes of its part file. Every shard must be given the same models,
 * inputs and options. Plain and BGZF FASTA files are read by byte range; a stream is read whole by every shard.
 */
export async function searchShard(
  models: readonly Model[], inputs: readonly (string | Readable)[], options: SearchShardOptions,
): Promise<Readable> {
  const { index = NaN, count = NaN } = options.shard ?? {};
  checkNumber('shard.count', count, { min: 1, whole: true });
  checkNumber('shard.index', index, { min: 1, max: count, whole: true });
  if (!Array.isArray(inputs)) throw new HmmstreamError('usage', 'inputs must be an array of paths or streams');
  return searchShardOf(models, inputs.map(shareInput), options);
}
