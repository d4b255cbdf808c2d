// --only: the models of a library whose names or accessions a file lists.
import { HmmstreamError, locate } from '../../lib/base/errors.js';
import { withoutVersion } from '../../lib/model/accession.js';
import type { Model } from '../../lib/model/model.js';
import { inputName } from '../files/input.js';
import { readKeys } from '../files/keys.js';
import { warn } from '../process/messages.js';

const SHOWN_KEYS = 3;

/** Reads the list, and gives a filter that keeps the library's order. An accession matches in any version. */
export async function selectionIn(path: string): Promise<(models: AsyncIterable<Model>) => AsyncIterable<Model>> {
  const file = inputName(path);
  const keys = await readKeys(path);
  if (keys.length === 0) throw new HmmstreamError('format', 'the file lists no name or accession', { file });
  const [names, accessions] = [new Set(keys), new Set(keys.map(withoutVersion))];

  return async function* (models) {
    const [foundNames, foundAccessions] = [new Set<string>(), new Set<string>()];
    for await (const model of models) {
      const accession = withoutVersion(model.accession ?? '');
      if (!names.has(model.name) && !accessions.has(accession)) continue;
      foundNames.add(model.name);
      foundAccessions.add(accession);
      yield model;
    }
    if (foundNames.size === 0) throw new HmmstreamError('usage', 'the library has none of these models', { file });
    const missing = keys.filter((key) => !foundNames.has(key) && !foundAccessions.has(withoutVersion(key)));
    const more = missing.length > SHOWN_KEYS ? ` and ${missing.length - SHOWN_KEYS} more` : '';
    const shown = missing.slice(0, SHOWN_KEYS).join(', ');
    if (shown) warn(locate(`the library lacks ${shown}${more}`, { file }));
  };
}
