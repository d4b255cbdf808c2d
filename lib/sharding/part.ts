// The part file: what one shard found, as lines of JSON. It is a stored format, which docs/cluster.md describes.
import { createHash } from 'node:crypto';
import { exactLine } from '../base/exact-json.js';
import { omit } from '../base/omit.js';
import { VERSION } from '../base/version.js';
import type { BlockLog } from '../formats/sequences/parse-log.js';
import type { SearchProgram } from '../hmmer3/report/programs.js';
import type { SampleOptions } from '../hmmer2/statistics/random-sequences.js';
import type { SearchEnd, SearchStart } from '../results/records.js';

export const PART_VERSION = 1;
/** The first bytes of every part. */
export const PART_SIGNATURE = '{"format":"hmmstream part",';

/** Share `index`, counted from 1, of `count`. */
export interface Shard {
  index: number;
  count: number;
}

/** Tells files apart without reading them whole. A pipe has neither field. */
export interface Fingerprint {
  size?: number;
  sample?: string;
  /** That of the GFF3 file that goes with it. */
  features?: Fingerprint;
}

interface Job {
  shard: Shard;
  inputs: Fingerprint[];
}

export interface SearchJob extends Job {
  kind: 'search';
  /** A hash of the models. Only the first part holds them. */
  models: string;
  options: Omit<SearchStart, 'type' | 'models'> & Record<'xnu' | 'histogram' | 'correctNull2' | 'bothStrands', boolean>
    & { translate: object | false; cds?: object; format?: string; sampleReading?: object };
  /** What a report calls the inputs. These may differ between the parts, and the first part's count. */
  names: { modelFile: string; sequenceFile: string; program?: SearchProgram };
  /** In the first part: what the table of cutoffs says of the models, under its own keys. */
  descriptions?: Record<string, string>;
}

export interface CalibrationJob extends Job {
  kind: 'calibration';
  models?: undefined;
  options: SampleOptions;
  names: { command: string };
}

/** A part that a search keeps for itself in its work folder. It is no stored format: nothing else reads it. */
export interface CheckpointJob {
  kind: 'checkpoint';
  job: string;
}

/** Where such a part ends. */
export interface Checkpoint {
  position: number;
  /** Of the FASTA that was read from files since the part before, each with a position within its text. */
  logs: [position: number, log: BlockLog][];
  /** The latest place from which the input can be read on, if no part before has it: its position, and its bytes. */
  bookmark?: [position: number, base64: string];
  /** The last bytes of its run, which hold the tasks of windows of the sequence that is next after `position`. */
  windowBytes?: number;
  /** These two are of the whole search so far. */
  warnings: string[];
  totals: SearchEnd;
}

export type PartHeader<Kind = SearchJob | CalibrationJob> = Kind & { version: number; release: string };

/** Consecutive records of one input, all in one shard. In order of `input`, then `order`, runs make up the whole. */
export interface Run {
  input: number;
  order: number;
  /** How many sequences were searched, or models calibrated. */
  count: number;
  /** The length of its lines in the part. */
  bytes: number;
}

export interface PartEnd {
  /** The length of the lines of models, which stand between the header and the first run. */
  modelBytes: number;
  runs: Run[];
  /** A hash of the input that every shard reads whole. */
  common: string;
  warnings: string[];
  totals?: Omit<SearchEnd, 'type' | 'sequences'>;
  checkpoint?: Checkpoint;
}

/** The last line. It gives the position of the end line, and a hash of all earlier lines and that number. */
export interface Seal {
  end: number;
  sha256: string;
}

export function hashOf(values: Iterable<unknown>): string {
  const hash = createHash('sha256');
  for (const value of values) hash.update(exactLine(value));
  return hash.digest('hex');
}

/** The start record of the search that made a part, but for its models. */
export function searchOf({ options, descriptions = {} }: SearchJob): Omit<SearchStart, 'type' | 'models'> {
  const ofInput = ['bothStrands', 'translate', 'cds', 'format', 'sampleReading'] as const;
  for (const [key, row] of Object.entries(options.thresholds.cutoffTable ?? {})) {
    if (Object.hasOwn(descriptions, key)) Object.defineProperty(row, 'description', { value: descriptions[key] });
  }
  return { ...omit(options, 'xnu', 'histogram', 'correctNull2', ...ofInput), prefilter: options.prefilter };
}

/** A row's description is not enumerable, so it is not written with the options. */
export function descriptionsOf({ thresholds: { cutoffTable = {} } }: SearchStart): SearchJob['descriptions'] {
  const described = Object.entries(cutoffTable).filter(([, row]) => row.description !== undefined);
  if (described.length === 0) return undefined;
  return Object.fromEntries(described.map(([key, row]) => [key, row.description as string]));
}

export function totalsOf({ residues, passed, misses, ...others }: SearchEnd): PartEnd['totals'] {
  return { residues, passed, misses, ...omit(others, 'type', 'sequences') };
}

/** Gives the lines of one part. Call `open`, `models`, `record` for each run's lines in turn, and `close`. */
export class PartEncoder {
  readonly #hash = createHash('sha256');
  #bytes = 0;
  #modelBytes = 0;
  /** Its hash, once it is closed. */
  seal = '';

  open(job: SearchJob | CalibrationJob | CheckpointJob): string {
    return this.#add(exactLine({ format: 'hmmstream part', version: PART_VERSION, release: VERSION, ...job }));
  }

  models(lines: Uint8Array): Uint8Array {
    this.#modelBytes += lines.length;
    return this.#add(lines);
  }

  record<Lines extends string | Uint8Array>(run: Run, lines: Lines): Lines {
    run.bytes += Buffer.byteLength(lines);
    return this.#add(lines);
  }

  close(fields: Omit<PartEnd, 'modelBytes'>): string {
    const end = this.#bytes;
    const endLine = this.#add(exactLine({ modelBytes: this.#modelBytes, ...fields }));
    this.seal = this.#hash.update(String(end)).digest('hex');
    return endLine + exactLine({ end, sha256: this.seal } satisfies Seal);
  }

  #add<Lines extends string | Uint8Array>(lines: Lines): Lines {
    this.#hash.update(lines);
    this.#bytes += Buffer.byteLength(lines);
    return lines;
  }
}
