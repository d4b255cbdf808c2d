// The parts that a search keeps as it goes. Each holds the results since the one before, and is named after that one's
// seal: so the parts of two runs that share a folder are never taken for one series.
import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asIoError, HmmstreamError } from '../../../lib/base/errors.js';
import { type Checkpoint, PartEncoder, type Run } from '../../../lib/sharding/part.js';
import type { PathRange } from '../../io/path-ranges.js';
import { openPart } from '../sharding/part-set.js';
import { KEY_DIGITS } from './work-folder.js';

const DRAFT = '.draft';
const SEAL_DIGITS = 12;
const FIRST = 'start';

/** A damaged part is as good as none: its work is done again. */
const unlessDamaged = (error: unknown): undefined => {
  if (error instanceof HmmstreamError && error.kind === 'format') return undefined;
  throw error;
};

export interface PartEnding extends Omit<Checkpoint, 'windowBytes'> {
  windows?: Buffer[];
}

interface Draft {
  path: string;
  descriptor: number;
  encoder: PartEncoder;
  run: Run;
}

export class KeptParts {
  /** What earlier runs have kept: their results, the logs of all that they read, and where they stopped. */
  readonly results: PathRange[] = [];
  readonly logs: Checkpoint['logs'] = [];
  checkpoint?: Checkpoint;
  /** The latest bookmark, and the tasks of the sequence in which they stopped. */
  bookmark: Checkpoint['bookmark'];
  windows: PathRange[] = [];
  #count = 0;
  #previous = FIRST;
  #draft?: Draft;

  private constructor(readonly folder: string) {}

  /** Finds the parts that follow each other from the start, and removes the drafts that a killed run left. */
  static async open(folder: string): Promise<KeptParts> {
    const parts = new KeptParts(folder);
    const names = parts.#guarded(() => readdirSync(folder).sort());
    parts.#guarded(() => names.forEach((name) => name.endsWith(DRAFT) && rmSync(join(folder, name), { force: true })));
    while (await parts.#adoptOneOf(names.filter((name) => name.startsWith(parts.#prefix) && name.endsWith('.part'))));
    return parts;
  }

  add(bytes: Uint8Array): void {
    this.#write((encoder, run) => encoder.record(run, bytes));
  }

  /** Ends the part that is being written. */
  keep({ windows = [], ...ending }: PartEnding): void {
    for (const bytes of windows) this.add(bytes);
    const checkpoint = { ...ending, windowBytes: windows.reduce((total, { length }) => total + length, 0) };
    this.#write((encoder, run) => encoder.close({ runs: [run], common: '', warnings: [], checkpoint }));
    const { path, descriptor, encoder } = this.#draft as Draft;
    const seal = encoder.seal.slice(0, SEAL_DIGITS);
    this.#draft = undefined;
    this.#guarded(() => {
      closeSync(descriptor);
      try {
        renameSync(path, join(this.folder, `${this.#prefix}${seal}.part`));
      } catch (error) {
        // Another run of the same search has taken the draft for a dead one, and keeps parts of its own.
        if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
      }
    });
    this.#follow(seal);
  }

  /** Drops the part that is being written. */
  close(): void {
    if (!this.#draft) return;
    closeSync(this.#draft.descriptor);
    rmSync(this.#draft.path, { force: true });
    this.#draft = undefined;
  }

  get #prefix(): string {
    return `${this.#count + 1}-${this.#previous}-`;
  }

  #follow(seal: string): void {
    this.#count++;
    this.#previous = seal.slice(0, SEAL_DIGITS);
  }

  async #adoptOneOf(names: readonly string[]): Promise<boolean> {
    for (const name of names) {
      const part = await openPart(join(this.folder, name)).catch(unlessDamaged);
      if (part?.header.kind !== 'checkpoint' || part.header.job !== this.#job || !part.end.checkpoint) continue;
      this.#adopt({ path: part.path, start: part.runStart, length: part.end.runs[0].bytes }, part.end.checkpoint);
      this.#follow(part.seal);
      return true;
    }
    return false;
  }

  #adopt({ path, start, length }: PathRange, checkpoint: Checkpoint): void {
    const { position, logs, bookmark, windowBytes = 0 } = checkpoint;
    this.results.push({ path, start, length: length - windowBytes });
    if (position !== this.checkpoint?.position) this.windows = [];
    this.windows.push({ path, start: start + length - windowBytes, length: windowBytes });
    for (const log of logs) this.logs.push(log);
    this.bookmark = bookmark ?? this.bookmark;
    this.checkpoint = checkpoint;
  }

  /** The folder's name stands for the search, so a part that was copied from another is not taken. */
  get #job(): string {
    return `${this.folder.slice(-KEY_DIGITS)} ${this.#prefix}`;
  }

  #write(encode: (encoder: PartEncoder, run: Run) => string | Uint8Array): void {
    this.#guarded(() => {
      if (!this.#draft) {
        const path = join(this.folder, randomBytes(8).toString('hex') + DRAFT);
        const run = { input: 0, order: this.#count, count: 0, bytes: 0 };
        this.#draft = { path, descriptor: openSync(path, 'wx'), encoder: new PartEncoder(), run };
        writeFileSync(this.#draft.descriptor, this.#draft.encoder.open({ kind: 'checkpoint', job: this.#job }));
      }
      writeFileSync(this.#draft.descriptor, encode(this.#draft.encoder, this.#draft.run));
    });
  }

  #guarded<Result>(act: () => Result): Result {
    try {
      return act();
    } catch (error) {
      throw asIoError(error, 'write in the work folder', this.folder);
    }
  }
}
