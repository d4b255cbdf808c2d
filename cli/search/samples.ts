// The samples of annotate: finding them, reading pipes twice, and going on without those that cannot be read.
import { statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { HmmstreamError } from '../../lib/base/errors.js';
import { printable } from '../../lib/base/text.js';
import {
  type FindSamplesOptions, gatherSamples, type Opener, type ReadSamplesOptions, type Sample, sampleFiles,
} from '../../transforms/sequences/samples.js';
import { sequenceFiles } from '../../transforms/sequences/sequence-files.js';
import { inputName, openInput } from '../files/input.js';
import { STANDARD_STREAM } from '../files/output.js';
import { printDiagnostic, showStatus, warn } from '../process/messages.js';

/** A pipe that can be read from its start again, as long as what has been read of it is kept. */
class Pipe {
  isKeeping = true;
  readonly #kept: Promise<IteratorResult<Buffer>>[] = [];
  #rest?: AsyncIterator<Buffer>;

  constructor(private readonly path: string) {}

  open(): Readable {
    return Readable.from(this.#chunks(), { objectMode: false });
  }

  async* #chunks(): AsyncGenerator<Buffer> {
    const rest = this.#rest ??= openInput(this.path)[Symbol.asyncIterator]();
    for (let at = 0; ; at++) {
      const next = this.#kept[at] ?? rest.next();
      if (this.isKeeping) this.#kept[at] = next;
      const { done, value } = await next;
      if (done) return;
      yield value;
    }
  }
}

function isPipe(path: string): boolean {
  try {
    const status = path === STANDARD_STREAM ? undefined : statSync(path);
    return !status || !(status.isFile() || status.isDirectory());
  } catch {
    return false;
  }
}

export interface SampleSet {
  samples: Sample[];
  files(): ReturnType<Opener>[];
  /** The names of those that were left out. */
  failed: string[];
}

interface Options extends Pick<FindSamplesOptions, 'alphabet'>, ReadSamplesOptions {
  keepsGoing: boolean;
}

/** To keep going, each file is read through beforehand: one that breaks off halfway must leave no rows. */
export async function openSamples(operands: readonly string[], options: Options): Promise<SampleSet> {
  const { format, strict, engine } = options;
  const pipes = new Map(operands.filter(isPipe).map((path) => [path, new Pipe(path)]));
  function open(path: string): ReturnType<Opener> {
    const [file, pipe] = [inputName(path), pipes.get(path)];
    return pipe ? { file, open: () => pipe.open() } : { file, path, open: () => openInput(path) };
  }
  const failed: string[] = [];
  function leaveOut(error: unknown, sample: string): false {
    if (!(error instanceof HmmstreamError)) throw error;
    failed.push(sample);
    showStatus('');
    printDiagnostic(`ERROR: ${printable(`the sample ${sample} is left out: ${error.message}`)}\n`);
    return false;
  }
  async function isSound(sample: Sample): Promise<boolean> {
    if ([sample.path, sample.features].some((path) => pipes.has(path as string))) return true;
    const files = sampleFiles(
      [sample.reading === 'frames' ? { ...sample, reading: 'sequences' } : sample], options, open,
    );
    return finished(sequenceFiles(files, { format, strict, engine, threads: 0 }).resume())
      .then(() => true, (error) => leaveOut(error, sample.name));
  }

  const finding = { ...options, onWarning: warn, onFailure: options.keepsGoing ? leaveOut : undefined };
  const samples: Sample[] = [];
  for (const sample of await gatherSamples(operands, finding, open)) {
    if (!options.keepsGoing || await isSound(sample)) samples.push(sample);
  }
  if (samples.length === 0) throw new HmmstreamError('format', 'no sample could be read');
  for (const pipe of pipes.values()) pipe.isKeeping = false;
  return { samples, failed, files: () => sampleFiles(samples, options, open) };
}
