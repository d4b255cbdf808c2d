// The part file: what one shard found, as lines of JSON. It is a stored format, which docs/cluster.md describes.
import { createHash } from 'node:crypto';
import { exactLine } from '../base/exact-json.js';
import { VERSION } from '../base/version.js';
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
}

interface Job {
  shard: Shard;
  inputs: Fingerprint[];
}

export interface SearchJob extends Job {
  kind: 'search';
  /** A hash of the models. Only the first part holds them. */
  models: string;
  options: Omit<SearchStart, 'type' | 'models'> & { bothStrands: boolean; translate: object | false; cds?: object };
  /** What a report calls the inputs. These may differ between the parts, and the first part's count. */
  names: { modelFile: string; sequenceFile: string; program?: SearchProgram };
}

export interface CalibrationJob extends Job {
  kind: 'calibration';
  models?: undefined;
  options: SampleOptions;
  names: { command: string };
}

export type PartHeader = (SearchJob | CalibrationJob) & { version: number; release: string };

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

/** Gives the lines of one part. Call `open`, then `record` for each run's lines in turn, then `close`. */
export class PartEncoder {
  readonly #hash = createHash('sha256');
  #bytes = 0;
  #modelBytes = 0;

  * open(job: SearchJob | CalibrationJob, models: readonly unknown[] = []): Generator<string> {
    yield this.#add(exactLine({ format: 'hmmstream part', version: PART_VERSION, release: VERSION, ...job }));
    const start = this.#bytes;
    for (const model of models) yield this.#add(exactLine(model));
    this.#modelBytes = this.#bytes - start;
  }

  record(run: Run, line: string): string {
    run.bytes += Buffer.byteLength(line);
    return this.#add(line);
  }

  close(fields: Omit<PartEnd, 'modelBytes'>): string {
    const end = this.#bytes;
    const endLine = this.#add(exactLine({ modelBytes: this.#modelBytes, ...fields }));
    return endLine + exactLine({ end, sha256: this.#hash.update(String(end)).digest('hex') } satisfies Seal);
  }

  #add(line: string): string {
    this.#hash.update(line);
    this.#bytes += Buffer.byteLength(line);
    return line;
  }
}
