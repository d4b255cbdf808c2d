// Models as plain data, for files that one run leaves to another.
import type { Model } from '../model/model.js';
import type { EngineName } from '../results/records.js';
import { engineOf } from './index.js';

interface Search {
  engine?: EngineName;
}

export function toPlainModels(models: readonly Model[], search: Search): unknown[] {
  return models.map(engineOf(search).forThreads);
}

export function fromPlainModels(plain: unknown[], search: Search): Model[] {
  const { fromPlain } = engineOf(search);
  return fromPlain ? plain.map((model) => fromPlain(model)) : plain as Model[];
}
