// What hmmpress, hmmfetch3 and esl-sfetch share: HMMER 3's rule for the keys of an index, and its words about them.
import { basename } from 'node:path';
import { HmmstreamError } from '../../lib/base/errors.js';
import { formatIndex, type IndexEntry, repeatedKeys } from '../../lib/formats/models/ssi.js';

/** It fails if a name or an accession is used twice. */
export function formatHmmer3Index(entries: readonly IndexEntry[], file: string, layout?: number[]): Buffer {
  for (const kind of ['name', 'accession'] as const) {
    const [repeated] = repeatedKeys(entries, kind);
    if (repeated) throw new HmmstreamError('format', `the ${kind} ${repeated} is used more than once`, { file });
  }
  return formatIndex(entries, { name: basename(file), layout }, 'hmmer3');
}

export function countOfKeys(entries: readonly IndexEntry[], noun = 'HMMs'): string {
  const accessions = entries.filter(({ accession }) => accession).length;
  return `${entries.length} ${noun} (${entries.length} names${accessions > 0 ? ` and ${accessions} accessions` : ''})`;
}
