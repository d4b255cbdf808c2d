// Writing model files: in which encoding, over or after what is there, and with the index kept true.
import { existsSync, rmSync, type Stats, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Duplex, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { asIoError, HmmstreamError, locate } from '../../lib/base/errors.js';
import {
  formatIndex, type IndexEntry, type IndexForm, indexForm, indexPath, repeatedKeys,
} from '../../lib/formats/models/ssi.js';
import { type ByteOrder, isBinary, type ModelEncoding } from '../../lib/formats/models/signature.js';
import { compressionOf, SIGNATURE_BYTES, unicodeEncoding } from '../../lib/formats/signatures.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineName } from '../../lib/results/records.js';
import { createStage } from '../../transforms/core/stage.js';
import { formatModels, type ModelFormat } from '../../transforms/models/format-models.js';
import { indexModels } from '../../transforms/models/index-models.js';
import { firstRecord } from '../../transforms/io/read-from.js';
import { modelFileEncoding, peek } from '../../transforms/models/model-encoding.js';
import { openModelFiles } from './libraries.js';
import { warn } from '../process/messages.js';
import { checkOutput, storedFile, withOutput } from './output.js';
import { readFile } from './sources.js';

/** Four bytes of a file; a negative position counts from its end. */
function wordAt(path: string, position: number): Buffer {
  return peek(path, position < 0 ? Math.max(0, statSync(path).size + position) : position, 4);
}

/** It fails for a compression that can be read but not written. */
function hasGzip(path: string): boolean {
  const compression = compressionOf(peek(path, 0, SIGNATURE_BYTES));
  if (compression === undefined || compression === 'gzip') return compression === 'gzip';
  throw new HmmstreamError('usage', `a file in ${compression} cannot be changed; decompress it first`, { file: path });
}

/** The options with which `formatModels` writes each encoding. */
function formatOf(encoding: ModelEncoding): { format: ModelFormat; byteOrder?: ByteOrder } {
  const isOrder = encoding === 'little-endian' || encoding === 'big-endian';
  return isOrder ? { format: 'binary', byteOrder: encoding } : { format: encoding };
}

function warnOfDuplicates(path: string, kind: 'name' | 'accession', entries: readonly IndexEntry[]): void {
  const repeats = repeatedKeys(entries, kind);
  if (repeats.length === 0) return;
  const more = repeats.length > 1 ? ` (${repeats.length} repeats in all)` : '';
  warn(locate(`the ${kind} ${repeats[0]} is used more than once${more}; fetch gives the first`, { file: path }));
}

/** Writes the index of a model file, over any that is there. */
export function writeIndex(path: string, form?: IndexForm): Promise<IndexEntry[]> {
  return withOutput(indexPath(path), async (sink) => {
    const entries: IndexEntry[] = await readFile(path, () => indexModels({ file: path, onWarning: warn })).toArray();
    warnOfDuplicates(path, 'name', entries);
    warnOfDuplicates(path, 'accession', entries);
    const file = { name: basename(path), binary: isBinary(await modelFileEncoding(path)), size: statSync(path).size };
    await pipeline([formatIndex(entries, file, form)], sink);
    return entries;
  });
}

export interface ModelOutputOptions {
  /** The default is ASCII. `rewrite` keeps the file's own instead. */
  format?: ModelFormat;
  /** What to do about a file that is there. `append` and `rewrite` keep its byte order and its gzip. */
  existing: 'refuse' | 'replace' | 'append' | 'rewrite';
}

/** Writes the models that come out of a source and its stages. The file changes only if they all succeed. */
export type ModelWriter = (source: Readable | Iterable<Model>, ...stages: Duplex[]) => Promise<void>;

/** The stages that write models the way an existing file has them, for adding to it. */
async function appendingStages(path: string, format: ModelFormat): Promise<() => Duplex[]> {
  const encoding = await modelFileEncoding(path);
  const refuse = (reason: string): never => {
    throw new HmmstreamError('usage', `cannot append: ${reason}`, { file: path });
  };
  const own = formatOf(encoding).format;
  const [ownIsHmmer3, newIsHmmer3] = [own, format].map((name) => name.startsWith('hmmer3'));
  if (ownIsHmmer3 !== newIsHmmer3) refuse(`it holds HMMER ${ownIsHmmer3 ? 3 : 2} models; convert it first`);
  if (path.endsWith('.h3m')) refuse('it is part of a pressed library; append to the text, and press that again');
  if (unicodeEncoding(wordAt(path, 0))?.startsWith('utf-16')) refuse('it is in UTF-16; convert it first');
  if (own !== format) refuse(`it holds ${own} models, and the new ones are ${format}`);

  const { alphabet } = await firstRecord<Model>(openModelFiles([path]));
  const checkAlphabet = (model: Model): Model[] => {
    const reason = 'this now mixes amino and nucleic models, so it cannot be searched whole';
    if (model.alphabet !== alphabet) warn(locate(reason, { file: path }));
    return [model];
  };
  const isGzipped = hasGzip(path);
  const lacksLineEnd = !isBinary(encoding) && !isGzipped && !/[\r\n]$/.test(wordAt(path, -4).toString());
  return () => {
    const [formatter, ...rest] = stagesLike(encoding, isGzipped);
    if (lacksLineEnd) formatter.push('\n');
    return [createStage({ queue: 2, transform: checkAlphabet }), formatter, ...rest];
  };
}

function stagesLike(encoding: ModelEncoding, isGzipped: boolean): Duplex[] {
  const formatter = formatModels(formatOf(encoding));
  return isGzipped ? [formatter, createGzip()] : [formatter];
}

async function outputStages(path: string, options: ModelOutputOptions): Promise<() => Duplex[]> {
  const { format = 'ascii', existing } = options;
  const status = storedFile(path);
  if (status && existing === 'refuse') {
    throw new HmmstreamError('usage', 'the file already exists; -F overwrites it and -A appends to it', { file: path });
  }
  if (status && status.size > 0 && existing === 'append') return appendingStages(path, format);
  if (status && existing === 'rewrite') {
    const encoding = await modelFileEncoding(path);
    if (encoding.startsWith('hmmer3')) {
      const reason = 'this would overwrite HMMER 3 models; make a copy with hmmstream convert, and calibrate that';
      throw new HmmstreamError('usage', reason, { file: path });
    }
    const isGzipped = hasGzip(path);
    return () => stagesLike(encoding, isGzipped);
  }
  return () => [formatModels({ format, onWarning: warn })];
}

/** An index that cannot be rebuilt is removed, because HMMER 2 would trust it. */
async function refreshIndex(path: string): Promise<void> {
  try {
    await writeIndex(path, indexForm(wordAt(indexPath(path), 0)));
  } catch (error) {
    rmSync(indexPath(path), { force: true });
    warn(`${indexPath(path)} was removed, because it could not be rebuilt: ${(error as Error).message}`);
  }
}

const versionOf = (status?: Stats): string => [status?.ino, status?.size, status?.mtimeMs].join();

/** Checks at once that the file, or standard output for `-`, may be written, so call it before the work starts. */
export async function modelWriter(path: string, options: ModelOutputOptions): Promise<ModelWriter> {
  const append = options.existing === 'append';
  const plan = (): Promise<() => Duplex[]> => outputStages(path, options).catch((error: unknown) => {
    throw asIoError(error, 'read', path);
  });
  const plannedFor = versionOf(storedFile(path));
  const createStages = await plan();
  checkOutput(path, { append });

  /** Another command may have made or changed the file since the plan. */
  const exclusively = async (publish: () => Promise<void>): Promise<void> => {
    if (versionOf(storedFile(path)) !== plannedFor) {
      const reason = 'another command changed the file meanwhile, so it was not rewritten; run this one again';
      if (options.existing === 'rewrite') throw new HmmstreamError('io', reason, { file: path });
      await plan();
    }
    await publish();
    if (existsSync(indexPath(path))) await refreshIndex(path);
  };
  return (source, ...stages) => {
    const write = (sink: Writable): Promise<void> =>
      pipeline([source as Readable, ...stages, ...createStages(), sink]);
    return withOutput(path, write, { append, exclusively });
  };
}

/** HMMER 3 can use only a model with statistics, so like its own programs this calibrates one from HMMER 2. */
export async function stagesBeforeWriting(engine: EngineName): Promise<Duplex[]> {
  if (engine === 'hmmer2') return [];
  const { calibrateForHmmer3 } = await import('../../transforms/models/calibrate-for-hmmer3.js');
  return [calibrateForHmmer3({}, (model) => !model.hmmer3)];
}
