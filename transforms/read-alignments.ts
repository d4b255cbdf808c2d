// Bytes to alignments, in whichever compression, encoding and format they come.
import { type Alignment, ALIGNMENT_FORMATS, type AlignmentFormat } from '../lib/alignment/alignment.js';
import { HmmstreamError } from '../lib/base/errors.js';
import { checkChoice } from '../lib/base/options.js';
import { createAlignmentParser } from '../lib/formats/alignment/formats.js';
import { type Format, isAlignmentFormat } from '../lib/formats/detect.js';
import type { LineParser } from '../lib/formats/line-parser.js';
import type { Stage } from './core/stage.js';
import { readLines } from './input/read-lines.js';

export interface ReadAlignmentsOptions {
  /** What errors call the input. */
  file?: string;
  /** By default the content decides. */
  format?: AlignmentFormat;
}

function createParser(found: Format): LineParser<Alignment> {
  const format = found === 'fasta' ? 'a2m' : found;
  if (!isAlignmentFormat(format)) {
    const advice = 'align them first, for example with MAFFT, MUSCLE or Clustal Omega';
    throw new HmmstreamError('format', `these are unaligned sequences, in ${format} format; ${advice}`);
  }
  const parser = createAlignmentParser(format);
  let any = false;
  return {
    line(text, lineNumber) {
      const alignment = parser.line(text, lineNumber);
      any ||= alignment !== undefined;
      return alignment;
    },
    end() {
      const alignment = parser.end();
      if (!any && !alignment) throw new HmmstreamError('format', 'there is no alignment in it');
      return alignment;
    },
  };
}

/**
 * Reads Stockholm, SELEX, MSF, Clustal, Phylip or aligned FASTA, plain or gzipped. Each alignment is held whole.
 * Input that holds no alignment is an error.
 */
export function readAlignments(options: ReadAlignmentsOptions = {}): Stage<Uint8Array, Alignment> {
  checkChoice('format', options.format, ALIGNMENT_FORMATS);
  return readLines(createParser, options);
}
