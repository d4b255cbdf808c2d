// Alignments to the text of an alignment file.
import { type Alignment, columnCount } from '../lib/alignment/alignment.js';
import { checkAlignment } from '../lib/alignment/check.js';
import { HmmstreamError } from '../lib/base/errors.js';
import { RowSurvey } from '../lib/formats/alignment/writer.js';
import { voteOnAlphabet } from '../lib/training/alphabet-vote.js';
import { createStage, type Stage } from './core/stage.js';
import { AlignmentPrinter, type AlignmentTextOptions } from './storage/alignment-printer.js';

/** Writes alignments. Only Stockholm keeps all their annotation, and only Stockholm can hold more than one. */
export function formatAlignments(options: AlignmentTextOptions = {}): Stage<Alignment, Uint8Array> {
  const { format = 'stockholm' } = options;
  const printer = new AlignmentPrinter(options);
  let count = 0;
  return createStage<Alignment, Uint8Array>({
    bytesOut: true,
    queue: 1,
    transform(alignment) {
      checkAlignment(alignment);
      if (++count > 1 && format !== 'stockholm') {
        throw new HmmstreamError('usage', `${format} holds one alignment; use stockholm for several`);
      }
      const rows = new RowSurvey();
      for (const row of alignment.rows) rows.add(row);
      const alphabet = voteOnAlphabet(alignment).winner ?? 'amino';
      return printer.print({ header: alignment, rows, columns: columnCount(alignment), alphabet }, alignment.rows);
    },
    close: () => printer.close(),
  });
}
