// Writes an alignment of any size in one pass over its rows. What a row adds to the later blocks of an interleaved
// format waits in a temporary file, in runs that are read back block by block.
import {
  ALIGNMENT_FORMATS, type AlignmentFormat, type AlignmentRow, type AlignmentDialect, ALIGNMENT_DIALECTS,
} from '../../lib/alignment/alignment.js';
import { checkChoice } from '../../lib/base/options.js';
import { createAlignmentWriter } from '../../lib/formats/alignment/formats.js';
import type { Outline } from '../../lib/formats/alignment/writer.js';
import { type Extent, ScratchFile } from '../io/scratch-file.js';
import { DEFAULT_MEMORY_BUDGET, type MemoryOptions } from '../io/spool.js';

export interface AlignmentTextOptions extends MemoryOptions {
  /** Default: `stockholm`. */
  format?: AlignmentFormat;
  /** Write Stockholm with each row on one line, not in blocks. */
  oneBlock?: boolean;
  /** Whose layout to write; `hmmer2` by default. HMMER 2's `a2m` is aligned FASTA, and HMMER 3's has no dots. */
  engine?: AlignmentDialect;
}

export function checkTextOptions({ format, engine }: AlignmentTextOptions): void {
  checkChoice('format', format, ALIGNMENT_FORMATS);
  checkChoice('engine', engine, ALIGNMENT_DIALECTS);
}

/** Text that is built line by line is costly to keep, so it becomes bytes once it has this many characters. */
const LOOSE_CHARACTERS = 2 ** 17;
const BUFFER_OVERHEAD = 100;

export class AlignmentPrinter {
  readonly #file = new ScratchFile<never>();

  /** Bytes are whole lines. While it reads the rows it gives empty strings, so that its caller can pause. */
  * print(outline: Outline, rows: Iterable<AlignmentRow>, options: AlignmentTextOptions): Generator<string | Buffer> {
    const { format = 'stockholm', oneBlock, engine, memoryBudget = DEFAULT_MEMORY_BUDGET } = options;
    const writer = createAlignmentWriter(format, { ...outline, oneBlock }, engine);
    const runs: Extent[][] = [];
    let [loose, looseLength] = [[] as string[], 0];
    let [held, heldBytes] = [[] as Buffer[][], 0];
    for (const row of rows) {
      const texts = writer.row(row);
      for (let section = 0; section < texts.length; section++) {
        loose[section] = (loose[section] ?? '') + texts[section];
        looseLength += texts[section].length;
      }
      if (looseLength < Math.min(LOOSE_CHARACTERS, memoryBudget)) continue;
      for (const [section, text] of loose.entries()) (held[section] ??= []).push(Buffer.from(text));
      heldBytes += looseLength + BUFFER_OVERHEAD * loose.length;
      [loose, looseLength] = [[], 0];
      // The budget is shared with the rows.
      if (2 * heldBytes > memoryBudget) {
        runs.push(held.map((buffers) => this.#file.appendBytes(Buffer.concat(buffers))));
        [held, heldBytes] = [[], 0];
      }
      yield '';
    }
    const [opening, ...closings] = writer.frame();
    yield opening;
    for (const [section, closing] of closings.entries()) {
      for (const run of runs) yield this.#file.readBytes(run[section]);
      const rest = (loose[section] ?? '') + closing;
      yield held[section] ? Buffer.concat([...held[section].splice(0), Buffer.from(rest)]) : rest;
    }
    this.close();
  }

  close(): void {
    this.#file.close();
  }
}
