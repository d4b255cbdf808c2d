// Tells from a file's content how to get its proteins.
import { detectFormat, type Format } from '../../lib/formats/detect.js';
import { isFlatFile } from '../../lib/formats/features/flat-file-cds.js';
import { type Content, surveyFlatFile, surveyGff } from '../../lib/formats/features/survey.js';
import type { AlphabetName } from '../../lib/sequences/alphabet.js';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { CompositionSample } from '../../lib/sequences/composition.js';
import { createStage } from '../core/stage.js';
import { readBytes } from '../io/read-bytes.js';
import { firstRecord, readFrom, type Source } from '../io/read-from.js';
import { lineStages } from '../io/read-lines.js';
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
}

/** Past this many, more residues will not settle a doubt. */
const MOST_RESIDUES = 2 ** 20;

type Input = Pick<Source, 'file' | 'open'>;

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

async function alphabetOf(input: Input, format: Format): Promise<AlphabetName | undefined> {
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
  return alphabet;
}

/** Opens the input once or twice, and reads no more of it than it must. `format` is taken on trust. */
export async function inspectSample(input: Input, options: { format?: Format } = {}): Promise<SampleKind> {
  const { format, content } = await survey(input, options.format);
  if (content !== 'sequences') return { format, content };
  const alphabet = await alphabetOf(input, format);
  return { format, content: alphabet === 'nucleic' ? 'dna' : 'proteins', ...(!alphabet && { isGuess: true }) };
}
