// An alignment file as a source of sequences: every row of every alignment, without its gaps.
import { type Alignment, type AlignmentFormat, alignmentToBatch } from '../../alignment/alignment.js';
import { headerAt, residuesAt } from '../../sequences/batch.js';
import { createAlignmentParser } from '../alignment/formats.js';
import type { LineParser } from '../line-parser.js';
import type { SequenceRecord } from './batcher.js';
import type { Notes } from './notes.js';

export function alignmentRows(format: AlignmentFormat, notes: Notes): LineParser<SequenceRecord[]> {
  const parser = createAlignmentParser(format, notes.dialect);
  const toRecords = (alignment: Alignment | undefined): SequenceRecord[] | undefined => {
    if (!alignment) return undefined;
    const batch = alignmentToBatch(alignment, notes.dialect);
    return alignment.rows.map((_, row) => {
      const residues = residuesAt(batch, row);
      if (residues.length === 0) notes.add('empty');
      return { header: headerAt(batch, row), residues, markup: batch.markup?.[row] };
    });
  };
  return { line: (text, lineNumber) => toRecords(parser.line(text, lineNumber)), end: () => toRecords(parser.end()) };
}
