// Reads the tables of curated rules that come with a library.
import { createReadStream } from 'node:fs';
import type { Duplex, Readable } from 'node:stream';
import type { LineParser } from '../../lib/formats/line-parser.js';
import { refuseForeignFile } from '../../lib/formats/signatures.js';
import { clanParser } from '../../lib/formats/tables/clans.js';
import { cutoffParser } from '../../lib/formats/tables/cutoffs.js';
import type { ClanTable, CutoffTable } from '../../lib/model/model-table.js';
import { readBytes } from '../io/read-bytes.js';
import { firstRecord, readFrom } from '../io/read-from.js';
import { lineStages } from '../io/read-lines.js';

export interface LoadTableOptions {
  /** What errors call the input; by default its path. */
  file?: string;
}

type TableSource = string | URL | Readable;

function loadTable<Table>(source: TableSource, options: LoadTableOptions, parser: LineParser<Table>): Promise<Table> {
  const isPath = typeof source === 'string' || source instanceof URL;
  const file = options.file ?? (isPath ? String(source) : undefined);
  const reader = (): Duplex => readBytes((head) => {
    refuseForeignFile(head);
    return lineStages(parser);
  }, file);
  return firstRecord(readFrom([{ file, open: () => (isPath ? createReadStream(source) : source), reader }]));
}

/** For `thresholds.cutoffTable`: rows of a model, a sequence cutoff and a domain cutoff; or KofamScan's ko_list. */
export function loadCutoffs(source: TableSource, options: LoadTableOptions = {}): Promise<CutoffTable> {
  return loadTable(source, options, cutoffParser());
}

/** For `resolveClans`: Pfam-A.clans.tsv or Pfam-A.hmm.dat. */
export function loadClans(source: TableSource, options: LoadTableOptions = {}): Promise<ClanTable> {
  return loadTable(source, options, clanParser());
}
