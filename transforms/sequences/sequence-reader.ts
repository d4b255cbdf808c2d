// Bytes to batches of sequences, in whichever compression, encoding and format they come.
import type { Duplex, Readable } from 'node:stream';
import type { WarningListener } from '../../lib/base/errors.js';
import { checkChoice } from '../../lib/base/options.js';
import { detectFormat, type Format, FORMATS, isAlignmentFormat } from '../../lib/formats/detect.js';
import { alignmentRows } from '../../lib/formats/sequences/alignment-rows.js';
import { RecordBatcher, type SequenceRecord } from '../../lib/formats/sequences/batcher.js';
import { GcgParser, IgParser, StriderParser } from '../../lib/formats/sequences/desktop.js';
import { FastaBatcher } from '../../lib/formats/sequences/fasta.js';
import { FastqParser } from '../../lib/formats/sequences/fastq.js';
import { EmblParser, GenbankParser, PirParser } from '../../lib/formats/sequences/flat-files.js';
import { GcgDataParser } from '../../lib/formats/sequences/gcgdata.js';
import { FeatureEraser } from '../../lib/formats/sequences/gff.js';
import { Hmmer3EmblParser, Hmmer3GenbankParser } from '../../lib/formats/sequences/hmmer3-flat-files.js';
import { NbrfParser } from '../../lib/formats/sequences/nbrf.js';
import { Notes } from '../../lib/formats/sequences/notes.js';
import { ParseLog } from '../../lib/formats/sequences/parse-log.js';
import type { EngineOptions } from '../../lib/results/engine.js';
import type { Dialect } from '../../lib/sequences/dialect.js';
import { givesBlocks } from '../core/blocks.js';
import { createStage } from '../core/stage.js';
import type { ThreadOptions } from '../threads/threads.js';
import { batchSequences } from './batch-sequences.js';
import type { Bookmarking } from './bookmarks.js';
import { type CdsOptions, cdsStages } from './cds-reader.js';
import { FastaCutter } from './fasta-cutter.js';
import { accessPointIn } from '../io/compression/access-points.js';
import { takesLentChunks } from '../io/lent-chunks.js';
import { readBytes } from '../io/read-bytes.js';
import { lineStages } from '../io/read-lines.js';

export interface ReadingOptions extends Dialect, CdsOptions, ThreadOptions {
  /** What errors and warnings call the input. */
  file?: string;
  /** By default the content decides. */
  format?: Format;
  /** Fail on anything that would be skipped or reinterpreted. With the engine `hmmer3`, that is what it refuses. */
  strict?: boolean;
  /** Told at the end of the input what was skipped or reinterpreted, once for each kind. */
  onWarning?: WarningListener;
  /** As for the search that it is piped to, which can then be given a chromosome in parts. */
  longTargets?: EngineOptions['longTargets'];
}

const LINE_PARSERS = {
  fastq: FastqParser, embl: EmblParser, uniprot: EmblParser, genbank: GenbankParser, ddbj: GenbankParser,
  pir: PirParser, nbrf: NbrfParser, gcg: GcgParser, ig: IgParser, strider: StriderParser,
};
const PARSERS_BY_ENGINE = {
  hmmer2: LINE_PARSERS,
  hmmer3: {
    ...LINE_PARSERS,
    embl: Hmmer3EmblParser, uniprot: Hmmer3EmblParser, genbank: Hmmer3GenbankParser, ddbj: Hmmer3GenbankParser,
  },
};

function recordStages(format: Exclude<Format, 'fasta' | 'gff3'>, notes: Notes, splits: boolean): Duplex[] {
  const { engine = 'hmmer2' } = notes.dialect;
  if (isAlignmentFormat(format)) return lineStages(alignmentRows(format, notes));
  if (format !== 'gcgdata') return lineStages(new PARSERS_BY_ENGINE[engine][format](notes, splits));
  const parser = new GcgDataParser(notes);
  return [createStage<Buffer, SequenceRecord[]>({
    bytesIn: true,
    transform: (chunk) => parser.write(chunk),
    flush: () => parser.flush(),
  })];
}

function eraseFeatures(): Duplex {
  const eraser = new FeatureEraser();
  const unlessEmpty = (bytes: Buffer): Buffer[] => (bytes.length > 0 ? [bytes] : []);
  return createStage<Buffer, Uint8Array>({
    bytesIn: true,
    bytesOut: true,
    transform: (chunk) => unlessEmpty(eraser.write(chunk)),
    flush: () => unlessEmpty(eraser.end()),
  });
}

/** The notes of one file, and the function that turns them into warnings at its end. */
export function createNotes(options: ReadingOptions): { notes: Notes; report(): void } {
  const { file, format, strict, onWarning, engine, alphabet } = options;
  checkChoice('format', format, FORMATS);
  checkChoice('engine', engine, Object.keys(PARSERS_BY_ENGINE));
  checkChoice('alphabet', alphabet, ['amino', 'dna', 'rna']);
  const notes = new Notes(strict, { engine, alphabet });
  return { notes, report: () => notes.summary(file).forEach((message) => onWarning?.(message)) };
}

function fastaCutter(log: ParseLog, onEnd: () => void, splits: boolean, bookmarking?: Bookmarking): FastaCutter {
  if (bookmarking?.from) log.add(bookmarking.from.log);
  return new FastaCutter(log, onEnd, splits, bookmarking && ((chunk, offset) => {
    const point = accessPointIn(chunk, offset);
    return point ? [bookmarking.blockFor(() => ({ point, log: log.sum() }))] : [];
  }));
}

/** If `outlet`, the stream through which its records leave, gives blocks, most of FASTA is cut and not parsed. */
export function sequenceReader(
  options: ReadingOptions, outlet?: Readable, isInflated = false, bookmarking?: Bookmarking,
): Duplex {
  const { file, threads, pool } = options;
  const format = bookmarking?.from ? 'fasta' : options.format;
  const { notes, report } = createNotes(options);
  const splits = (): boolean => Boolean(options.longTargets) && givesBlocks(outlet ?? reader, 'targets');
  const fastaStages = (): Duplex[] => [givesBlocks(outlet ?? reader, 'targets')
    ? takesLentChunks(batchSequences(fastaCutter(new ParseLog(notes, file), report, splits(), bookmarking)))
    : batchSequences(new FastaBatcher(notes), report)];
  const reader: Duplex = readBytes((head, ended) => {
    const found = detectFormat(head, ended, format);
    if (found === undefined) return undefined;
    // Blank input passes for FASTA.
    if (options.cds && /\S/.test(head.toString('latin1'))) return cdsStages(found, options);
    if (found === 'fasta') return fastaStages();
    if (found === 'gff3') return [eraseFeatures(), ...fastaStages()];
    return [...recordStages(found, notes, splits()), batchSequences(new RecordBatcher(), report)];
  }, file, { threads, pool, isInflated });
  return reader;
}
