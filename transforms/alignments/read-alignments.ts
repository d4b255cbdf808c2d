// Bytes to alignments, in whichever compression, encoding and format they come.
import {
  type Alignment, ALIGNMENT_FORMATS, type AlignmentFormat, type AlignmentDialect, ALIGNMENT_DIALECTS,
} from '../../lib/alignment/alignment.js';
import { HmmstreamError, locate, type Place, type WarningListener } from '../../lib/base/errors.js';
import { checkChoice } from '../../lib/base/options.js';
import type { ParserOptions } from '../../lib/formats/alignment/draft.js';
import { createAlignmentParser } from '../../lib/formats/alignment/formats.js';
import { createNbrfParser } from '../../lib/formats/alignment/nbrf.js';
import { type Format, isAlignmentFormat } from '../../lib/formats/detect.js';
import type { LineParser } from '../../lib/formats/line-parser.js';
import type { Stage } from '../core/stage.js';
import { readLines } from '../io/read-lines.js';

export interface ReadAlignmentsOptions {
  /** What errors call the input. */
  file?: string;
  /** By default the content decides. */
  format?: AlignmentFormat;
  /** `hmmer3` reads as HMMER 3 does: a cutoff may be one number, and in `a2m` lower case is always an insert. */
  engine?: AlignmentDialect;
  /** Told what was ignored or guessed. */
  onWarning?: WarningListener;
}

const A2M_NAME = /\.a2m(\.(gz|zst|xz|bz2))?$/;

type Options = ReadAlignmentsOptions & Pick<ParserOptions, 'firstGroupOnly'>;

function chooseParser(format: Format, { file, engine, firstGroupOnly, onWarning }: Options): LineParser<Alignment> {
  const note = (reason: string, place: Place): void => onWarning?.(locate(reason, { file, ...place }));
  // HMMER 3 knows A2M by the file's name. HMMER 2's parser goes by the rows.
  if (format === 'fasta') return createAlignmentParser('a2m', A2M_NAME.test(file ?? '') ? { engine, note } : { note });
  if (format === 'nbrf') return createNbrfParser({ note });
  if (isAlignmentFormat(format)) return createAlignmentParser(format, { engine, firstGroupOnly, note });
  const advice = 'align them first, for example with MAFFT, MUSCLE or Clustal Omega';
  throw new HmmstreamError('format', `these are unaligned sequences, in ${format} format; ${advice}`);
}

function requireAlignment(parser: LineParser<Alignment>): LineParser<Alignment> {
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

function createReader(options: Options): Stage<Uint8Array, Alignment> {
  checkChoice('format', options.format, ALIGNMENT_FORMATS);
  checkChoice('engine', options.engine, ALIGNMENT_DIALECTS);
  const { file, format } = options;
  return readLines((found) => requireAlignment(chooseParser(found, options)), { file, format });
}

/**
 * Reads Stockholm, SELEX, MSF, Clustal, Phylip, NEXUS, aligned FASTA or A3M, plain or compressed. Each alignment is
 * held whole. Input that holds no alignment is an error.
 */
export function readAlignments(options: ReadAlignmentsOptions = {}): Stage<Uint8Array, Alignment> {
  return createReader({ ...options, firstGroupOnly: false });
}

/** For the programs that stand in for HMMER 3's, and so must read what it reads even where it loses residues. */
export function readAlignmentsAsHmmer3(options: ReadAlignmentsOptions = {}): Stage<Uint8Array, Alignment> {
  return createReader({ ...options, engine: 'hmmer3', firstGroupOnly: true });
}
