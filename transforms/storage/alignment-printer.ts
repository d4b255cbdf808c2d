// Writes an alignment of any size in one pass over its rows. What a row adds to the later blocks of an interleaved
// format waits in a temporary file, in runs that are read back block by block.
import type { AlignmentFormat, AlignmentRow } from '../../lib/formats/alignment/alignment.js';
import { createAlignmentWriter } from '../../lib/formats/alignment/formats.js';
import type { Outline } from '../../lib/formats/alignment/writer.js';
import { type Extent, ScratchFile } from './scratch-file.js';
import { DEFAULT_MEMORY_BUDGET, type MemoryOptions } from './spool.js';

/** Text that is built line by line takes about this many bytes of memory a character. */
const TEXT_OVERHEAD = 4;

export class AlignmentPrinter {
  readonly #file = new ScratchFile<string>();
  readonly #budget: number;

  constructor({ memoryBudget = DEFAULT_MEMORY_BUDGET }: MemoryOptions = {}) {
    this.#budget = memoryBudget / TEXT_OVERHEAD;
  }

  * print(format: AlignmentFormat, outline: Outline, rows: Iterable<AlignmentRow>): Generator<string> {
    const writer = createAlignmentWriter(format, outline);
    const runs: Extent[][] = [];
    let held: string[] = [];
    let heldLength = 0;
    for (const row of rows) {
      const texts = writer.row(row);
      for (let section = 0; section < texts.length; section++) {
        held[section] = (held[section] ?? '') + texts[section];
        heldLength += texts[section].length;
      }
      if (heldLength <= this.#budget) continue;
      runs.push(held.map((text) => this.#file.append([text])));
      held = [];
      heldLength = 0;
    }
    const [opening, ...closings] = writer.frame();
    yield opening;
    for (const [section, closing] of closings.entries()) {
      for (const run of runs) yield* this.#file.read(run[section]);
      yield (held[section] ?? '') + closing;
    }
    this.close();
  }

  close(): void {
    this.#file.close();
  }
}
