// Saves hits in the tsv format.
import type { PageHit } from '../page-data.js';
import { element } from './elements.js';

export function tsvText(header: string, hits: PageHit[]): string {
  const rowsOf = ({ domains, tsv }: PageHit): string[] =>
    domains.map((_, row) => `${tsv.map((column) => (typeof column === 'string' ? column : column[row])).join('\t')}\n`);
  return header + hits.flatMap(rowsOf).join('');
}

export function saveFile(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'text/tab-separated-values' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
