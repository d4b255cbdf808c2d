// Models as plain data, for files that one run leaves to another.
import { copyModel, type Model } from '../model/model.js';
import type { EngineName } from '../results/records.js';
import { engineOf } from './index.js';

interface Search {
  engine?: EngineName;
}

export function fromPlainModel(plain: unknown, search: Search): Model {
  const { fromPlain } = engineOf(search);
  return fromPlain ? fromPlain(plain) : copyModel(plain as Model);
}
