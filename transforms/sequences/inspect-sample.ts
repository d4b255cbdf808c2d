// Tells from a file's content how to get its proteins.
import { constants, gunzipSync } from 'node:zlib';
import { detectFormat, type Format } from '../../lib/formats/detect.js';
import { isFlatFile } from '../../lib/formats/features/flat-file-cds.js';
import { type Content, surveyFlatFile, surveyGff } from '../../lib/formats/features/survey.js';
import { firstHeader } from '../../lib/formats/sequences/fasta-cuts.js';
import { compressionOf } from '../../lib/formats/signatures.js';
import type { AlphabetName } from '../../lib/sequences/alphabet.js';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { CompositionSample } from '../../lib/sequences/composition.js';
import { createStage } from '../core/stage.js';
import { readBytes } from '../io/read-bytes.js';
import { firstRecord, readFrom, type Source } from '../io/read-from.js';
import { lineStages } from '../io/read-lines.js';
import { readStart } from '../io/read-start.js';
import { sequenceReader } from './sequence-reader.js';

export interface SampleKind {
  format: Format;
  /**
   * - `proteins`: read it as it is.
   * - `cds`: read it with `cds`.
   * - `dna`: it has no CDS, so translate it in six frames.
   * - `features`: GFF3 without sequences, for `readGffWithDna`.
   */
  content: 'proteins' | 'cds' | 'dna' | 'features';
  /** Its residues are too few or too odd to tell, and are taken for proteins. */
  isGuess?: true;
  /** It has no residues at all. */
  isEmpty?: true;
}

/** Past this many, more residues will not settle a doubt. */
const MOST_RESIDUES = 2 ** 20;

const GLANCE_BYTES = 2 ** 12;
const OPENING_BYTES = 2 ** 9;

interface Input extends Pick<Source, 'file' | 'open'> {
  /** Only of a regular file. */
  path?: string;
}

/** Unless the FASTA text `isWhole`, it must have residues enough to be sure. */
function alphabetOfText(text: Buffer, isWhole: boolean): AlphabetName | undefined {
  let alphabet: AlphabetName | undefined;
  const sample = new CompositionSample((verdict) => alphabet = verdict);
  sample.add(Buffer.from(text.toString('latin1').replace(/^[>;].*|[^a-z]/gim, '').toUpperCase(), 'latin1'));
  if (isWhole) sample.end();
  return alphabet;
}

/** The start of most FASTA files settles it, in a tenth of the time that streams take to set up. */
function alphabetAtAGlance(path: string, format?: Format): AlphabetName | undefined {
  try {
    const stored = readStart(path, GLANCE_BYTES);
    const isGzip = compressionOf(stored) === 'gzip';
    const head = isGzip ? gunzipSync(stored, { finishFlush: constants.Z_SYNC_FLUSH }) : stored;
    const start = compressionOf(head) ? undefined : firstHeader(head.subarray(0, OPENING_BYTES), format);
    if (start === undefined) return undefined;
    // A protein can start like DNA, but not the other way round.
    if (alphabetOfText(head.subarray(start, OPENING_BYTES), true) === 'amino') return 'amino';
    return alphabetOfText(head.subarray(start), stored.length < GLANCE_BYTES);
  } catch {
    // Whatever is wrong shows when the file is read as a stream.
    return undefined;
  }
}

async function survey(input: Input, stated?: Format): Promise<{ format: Format; content: Content }> {
  let format: Format | undefined;
  const content = await firstRecord<Content>(readFrom([{
    ...input,
    reader: () => readBytes((head, ended) => {
      format = detectFormat(head, ended, stated);
      if (format === 'gff3') return lineStages(surveyGff());
      if (format && isFlatFile(format)) return lineStages(surveyFlatFile());
      const answer = (): Content[] => ['sequences'];
      return format && [createStage<Buffer, Content>({ bytesIn: true, transform: answer, flush: answer })];
    }, input.file),
  }]));
  return { format: format as Format, content };
}

async function alphabetOf(input: Input, format: Format): Promise<{ alphabet?: AlphabetName; seen: number }> {
  let alphabet: AlphabetName | undefined;
  let seen = 0;
  const sample = new CompositionSample((verdict) => alphabet = verdict);
  const batches = readFrom([{ ...input, reader: () => sequenceReader({ file: input.file, format }) }]);
  for await (const { residues } of batches as AsyncIterable<SequenceBatch>) {
    sample.add(residues);
    seen += residues.length;
    if (alphabet || seen > MOST_RESIDUES) break;
  }
  sample.end();
  return { alphabet, seen };
}

/** Opens the input once or twice, and reads no more of it than it must. `format` is taken on trust. */
export async function inspectSample(input: Input, options: { format?: Format } = {}): Promise<SampleKind> {
  const glanced = input.path && alphabetAtAGlance(input.path, options.format);
  if (glanced) return { format: 'fasta', content: glanced === 'nucleic' ? 'dna' : 'proteins' };
  const { format, content } = await survey(input, options.format);
  if (content !== 'sequences') return { format, content };
  const { alphabet, seen } = await alphabetOf(input, format);
  if (seen === 0) return { format, content: 'proteins', isGuess: true, isEmpty: true };
  return { format, content: alphabet === 'nucleic' ? 'dna' : 'proteins', ...(!alphabet && { isGuess: true }) };
}
