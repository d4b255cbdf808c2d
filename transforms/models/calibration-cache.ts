// Calibrations on disk, one small file for each model, named by a hash of all that decides the model's scores.
// Files appear by renaming, so any number of processes can share the folder, and a bad file is only a miss.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { asIoError, type WarningListener } from '../../lib/base/errors.js';
import type { Calibration, Model } from '../../lib/model/model.js';

const SCORED_ARRAYS = ['background', 'match', 'insert', 'transitions', 'entry', 'exit'] as const;

/** A container's user may have no home at all. */
function homeCache(): string | undefined {
  try {
    const home = homedir();
    return isAbsolute(home) ? join(home, '.cache') : undefined;
  } catch {
    return undefined;
  }
}

export function defaultCacheFolder(): string | undefined {
  const { HMMSTREAM_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (HMMSTREAM_CACHE) return HMMSTREAM_CACHE;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || homeCache();
  return caches && join(caches, 'hmmstream');
}

export class CalibrationCache {
  readonly #folder: string;
  readonly #recipe: string;
  #onWarning?: WarningListener;

  /** `recipe` says how the calibrations are made; entries of another recipe are not seen. */
  constructor(folder: string, recipe: string, onWarning?: WarningListener) {
    this.#folder = folder;
    this.#recipe = recipe;
    this.#onWarning = onWarning;
  }

  get(model: Model): Calibration | undefined {
    try {
      const { mu, lambda } = JSON.parse(readFileSync(this.#pathOf(model), 'utf8')) as Calibration;
      return Number.isFinite(mu) && Number.isFinite(lambda) && lambda > 0 ? { mu, lambda } : undefined;
    } catch {
      return undefined;
    }
  }

  /** A failure costs only time, so it is one warning. */
  set(model: Model): void {
    const path = this.#pathOf(model);
    const draft = `${path}.${randomUUID()}`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      try {
        writeFileSync(draft, `${JSON.stringify(model.calibration)}\n`);
        renameSync(draft, path);
      } finally {
        rmSync(draft, { force: true });
      }
    } catch (error) {
      const action = 'keep calibrations for the next run (HMMSTREAM_CACHE chooses another folder)';
      this.#onWarning?.(asIoError(error, action, this.#folder).message);
      this.#onWarning = undefined;
    }
  }

  #pathOf(model: Model): string {
    const { nb, nn, ec, ej, ct, cc, jb, jj } = model.special;
    const hash = createHash('sha256').update(this.#recipe);
    hash.update(Float32Array.of(model.length, model.beginDelete, model.nullLoop, nb, nn, ec, ej, ct, cc, jb, jj));
    for (const part of SCORED_ARRAYS) hash.update(model[part]);
    const key = hash.digest('hex');
    return join(this.#folder, 'calibrations', key.slice(0, 2), `${key.slice(2)}.json`);
  }
}
