// The SSV filter straight from the tables of `.h3f` records: the driver of assembly/ssv-record.ts. For a few residues
// that is quicker than making strips.
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { HIGHEST_EXACT_SSV, NO_SCORES, type SsvScores } from './ssv-strips.js';
import { codeTable } from './striping.js';
import type { Span, Workspace } from './workspace.js';

/** A record's signed table: a row for each symbol, `stride` bytes apart, of which `rowBytes` are not repetition. */
export interface RecordTable {
  gains: Uint8Array;
  stride: number;
  rowBytes: number;
}

/** Each sequence as places in the alphabet. A gap matches nothing, so one may make the count even. */
function placeSymbols(space: Workspace, alphabet: Hmmer3Alphabet): Span[] {
  const symbols = codeTable(alphabet);
  return Array.from({ length: space.sequenceCount }, (_, position) => {
    const span = space.spanAt(position);
    const start = space.allocate(span.length + 1);
    const { bytes } = space;
    for (let at = 0; at < span.length; at++) bytes[start + at] = symbols[bytes[span.start + at]];
    bytes[start + span.length] = alphabet.size;
    return { start, length: span.length + span.length % 2 };
  });
}

/** As `SsvStrips.run`. */
export function runOnRecords(
  space: Workspace, tables: readonly RecordTable[], alphabet: Hmmer3Alphabet, floors: readonly number[],
  rises: Int8Array,
): SsvScores[] {
  return space.scoped(() => {
    const sequences = placeSymbols(space, alphabet);
    const largest = tables.reduce((most, { gains }) => Math.max(most, gains.length), 0);
    const [table, cells] = [space.allocate(largest), space.allocate(largest)];
    return tables.map(({ gains, stride, rowBytes }, member) => {
      space.bytes.set(gains, table);
      let high = NO_SCORES;
      for (let position = 0; position < sequences.length; position++) {
        const { start, length } = sequences[position];
        const score = space.kernels.ssvOfRecord(table, stride, rowBytes, start, length, cells);
        const limit = Math.min(Math.min(floors[member], HIGHEST_EXACT_SSV) + rises[position], HIGHEST_EXACT_SSV);
        if (score >= limit) high = { positions: [...high.positions, position], scores: [...high.scores, score] };
      }
      return high;
    });
  });
}
