// Bytes to sequences with their case and letters as they are, for the programs that stand in for Easel's.
import type { Duplex } from 'node:stream';
import { type Alignment, withoutGaps } from '../../lib/alignment/alignment.js';
import { HmmstreamError } from '../../lib/base/errors.js';
import { createAlignmentParser } from '../../lib/formats/alignment/formats.js';
import { detectFormat, type Format, isAlignmentFormat } from '../../lib/formats/detect.js';
import {
  type Leniency, RecordCutter, VERBATIM_FORMATS, type VerbatimFormat, type VerbatimRecord,
} from '../../lib/formats/sequences/verbatim.js';
import { createStage, type Stage } from '../core/stage.js';
import { readBytes } from '../io/read-bytes.js';
import { lineStages } from '../io/read-lines.js';

/** A row of an alignment has no bytes of its own. */
export type VerbatimSequence = Pick<VerbatimRecord, 'header' | 'residues'> & { bytes?: Buffer };

export interface VerbatimOptions extends Leniency {
  file?: string;
  format?: Format;
}

export function verbatimFormat(format: Format): VerbatimFormat | undefined {
  return (VERBATIM_FORMATS as Partial<Record<Format, VerbatimFormat>>)[format];
}

function stagesFor(format: Format, leniency: Leniency): Duplex[] {
  if (isAlignmentFormat(format)) {
    const ungapping = createStage<Alignment, VerbatimSequence>({
      transform: ({ rows }) => rows.map((row) => ({ header: row, residues: () => withoutGaps(row.text) })),
    });
    return [...lineStages(createAlignmentParser(format, { engine: 'hmmer3' })), ungapping];
  }
  const known = verbatimFormat(format);
  if (!known) throw new HmmstreamError('format', `this is ${format}; give FASTA, EMBL, GenBank or an alignment`);
  const cutter = new RecordCutter(known, leniency);
  return [createStage<Buffer, VerbatimSequence>({
    bytesIn: true, transform: (chunk) => cutter.write(chunk), flush: () => cutter.end(),
  })];
}

export function readVerbatim(options: VerbatimOptions): Stage<Uint8Array, VerbatimSequence> {
  return readBytes((head, ended) => {
    const format = detectFormat(head, ended, options.format);
    return format && stagesFor(format, options);
  }, options.file);
}
