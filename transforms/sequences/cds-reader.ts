// The stages from a GenBank or EMBL file to the proteins of its CDS features.
import type { Duplex } from 'node:stream';
import { HmmstreamError, type WarningListener } from '../../lib/base/errors.js';
import type { Format } from '../../lib/formats/detect.js';
import { CdsParser } from '../../lib/formats/features/cds.js';
import { RecordBatcher } from '../../lib/formats/sequences/batcher.js';
import { Hmmer3EmblParser, Hmmer3GenbankParser } from '../../lib/formats/sequences/hmmer3-flat-files.js';
import { Notes } from '../../lib/formats/sequences/notes.js';
import { batchSequences } from './batch-sequences.js';
import { lineStages } from '../io/read-lines.js';

export interface CdsOptions {
  /** Gives the proteins of the CDS features of GenBank or EMBL records, and not their DNA. */
  cds?: boolean | {
    /** NCBI's number for the code of a CDS that has neither /translation nor /transl_table; 1 by default. */
    geneticCode?: number;
  };
}

/** Both engines read a genome alike, and these parsers leave out the semicolon after an EMBL record's name. */
const PARSERS: Partial<Record<Format, typeof Hmmer3EmblParser | typeof Hmmer3GenbankParser>> = {
  embl: Hmmer3EmblParser, uniprot: Hmmer3EmblParser, genbank: Hmmer3GenbankParser, ddbj: Hmmer3GenbankParser,
};

export function cdsStages(
  format: Format, options: CdsOptions & { file?: string; strict?: boolean; onWarning?: WarningListener },
): Duplex[] {
  const { cds, file, strict, onWarning } = options;
  const Parser = PARSERS[format];
  if (!Parser) {
    throw new HmmstreamError('format', `--cds needs GenBank or EMBL, not ${format}; for bare DNA, use --translate`);
  }
  const notes = new Notes(strict, { engine: 'hmmer3' });
  const parser = new CdsParser(new Parser(notes), { strict, ...(typeof cds === 'object' && cds) });
  const report = (): void => [...notes.summary(file), ...parser.warnings(file)].forEach((text) => onWarning?.(text));
  return [...lineStages(parser), batchSequences(new RecordBatcher(), report)];
}
