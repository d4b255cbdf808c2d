// The stages from a GenBank, EMBL or GFF3 file to the proteins of its CDS features.
import type { Duplex } from 'node:stream';
import { HmmstreamError, type WarningListener } from '../../lib/base/errors.js';
import type { Format } from '../../lib/formats/detect.js';
import type { CdsParser, CdsSettings } from '../../lib/formats/features/cds.js';
import { FlatFileCdsParser, isFlatFile } from '../../lib/formats/features/flat-file-cds.js';
import { GffCdsParser } from '../../lib/formats/features/gff-cds.js';
import { RecordBatcher } from '../../lib/formats/sequences/batcher.js';
import { batchSequences } from './batch-sequences.js';
import { lineStages } from '../io/read-lines.js';

export interface CdsOptions {
  /** Gives the proteins of the CDS features of GenBank, EMBL or GFF3, and not their DNA. */
  cds?: boolean | Omit<CdsSettings, 'strict'>;
}

function cdsParser(format: Format, settings: CdsSettings): CdsParser {
  if (format === 'gff3') return new GffCdsParser(settings);
  if (isFlatFile(format)) return new FlatFileCdsParser(format, settings);
  const advice = 'GFF3 with ##FASTA also serves, and for bare DNA, use --translate';
  throw new HmmstreamError('format', `--cds needs GenBank or EMBL, not ${format}; ${advice}`);
}

export function cdsStages(
  format: Format, options: CdsOptions & { file?: string; strict?: boolean; onWarning?: WarningListener },
): Duplex[] {
  const { cds, file, strict, onWarning } = options;
  const parser = cdsParser(format, { strict, ...(typeof cds === 'object' && cds) });
  const report = (): void => parser.warnings(file).forEach((text) => onWarning?.(text));
  return [...lineStages(parser), batchSequences(new RecordBatcher(), report)];
}
