// Alignments to the text of an alignment file.
import { type Alignment, columnCount } from '../../lib/alignment/alignment.js';
import { checkAlignment } from '../../lib/alignment/check.js';
import { HmmstreamError } from '../../lib/base/errors.js';
import { rowLabel, RowSurvey } from '../../lib/formats/alignment/writer.js';
import { voteOnAlphabet } from '../../lib/training/alphabet-vote.js';
import { createStage, type Stage } from '../core/stage.js';
import { AlignmentPrinter, type AlignmentTextOptions, checkTextOptions } from './alignment-printer.js';

/** Writes alignments. Only Stockholm keeps all their annotation, and only Stockholm can hold more than one. */
export function formatAlignments(options: AlignmentTextOptions = {}): Stage<Alignment, Uint8Array> {
  const { format = 'stockholm' } = options;
  checkTextOptions(options);
  const printer = new AlignmentPrinter();
  let count = 0;
  return createStage<Alignment, Uint8Array>({
    bytesOut: true,
    queue: 1,
    transform(alignment) {
      checkAlignment(alignment);
      if (++count > 1 && format !== 'stockholm' && format !== 'pfam') {
        throw new HmmstreamError('usage', `${format} holds one alignment; use stockholm for several`);
      }
      const rows = new RowSurvey();
      for (const row of alignment.rows) rows.add(row);
      const alphabet = voteOnAlphabet(alignment).winner ?? 'amino';
      const hasRepeatedNames = (): boolean =>
        new Set(alignment.rows.map(({ name }) => rowLabel(name))).size < rows.count;
      const outline = { header: alignment, rows, columns: columnCount(alignment), alphabet, hasRepeatedNames };
      return printer.print(outline, alignment.rows, options);
    },
    close: () => printer.close(),
  });
}
