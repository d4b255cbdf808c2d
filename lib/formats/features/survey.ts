// Reads an annotated file only until it is plain what its proteins are to be made of.
import type { LineParser } from '../line-parser.js';
import { FeatureTable } from './feature-table.js';
import { opensProtein } from './flat-file-cds.js';
import { isCdsLine } from './gff-features.js';

/** `features` is a GFF3 file without sequences, and `sequences` is any file without a CDS. */
export type Content = 'proteins' | 'cds' | 'features' | 'sequences';

/** A genome's first contigs may have no gene, so only its end shows that it has none. */
export function surveyFlatFile(): LineParser<Content> {
  const table = new FeatureTable();
  return {
    line(text, lineNumber) {
      if (opensProtein(text)) return 'proteins';
      table.add(text, lineNumber);
      return table.hasCds ? 'cds' : undefined;
    },
    end: () => 'sequences',
  };
}

export function surveyGff(): LineParser<Content> {
  let hasCds = false;
  return {
    line(text) {
      if (text.startsWith('>')) return hasCds ? 'cds' : 'sequences';
      hasCds ||= isCdsLine(text);
      return undefined;
    },
    end: () => 'features',
  };
}
