// An alignment in NBRF/PIR format, as Clustal W and Modeller write it: `>P1;name`, a title line, and a row up to `*`.
import type { Alignment, AlignmentRow } from '../../alignment/alignment.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, type ParserOptions, splitWord } from './draft.js';

export function createNbrfParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('afa', options);
  let row: AlignmentRow | undefined;
  let needsTitle = false;
  return {
    line(text, lineNumber) {
      const line = text.trim();
      draft.line = lineNumber;
      if (row && needsTitle) {
        if (line) row.description = line;
        needsTitle = false;
      } else if (line.startsWith('>')) {
        row = draft.addRow(splitWord(line.replace(/^>(\w\w;)?/, ''))[0]);
        needsTitle = true;
      } else if (row && !/^([A-Z];|[#%;])/.test(line)) {
        draft.extend(row, line.replace(/[\s\d]+|\*$/g, ''));
        if (line.endsWith('*')) row = undefined;
      }
      return undefined;
    },
    end: () => (draft.rows.length > 0 ? draft.finish() : undefined),
  };
}
