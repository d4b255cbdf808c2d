// nhmmer's queries, which may be models, alignments or sequences, as models.
import { existsSync, statSync } from 'node:fs';
import { type Duplex, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Alignment, AlignmentFormat } from '../../lib/alignment/alignment.js';
import { HmmstreamError, inFile } from '../../lib/base/errors.js';
import { detectFormat, type Format, isAlignmentFormat } from '../../lib/formats/detect.js';
import { modelEncoding } from '../../lib/formats/models/signature.js';
import { guessAlphabet } from '../../lib/hmmer3/building/guess-alphabet.js';
import type { BuildOptions, SubstitutionOptions } from '../../lib/hmmer3/building/options.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { Model } from '../../lib/model/model.js';
import { fromHmmer3 } from '../../lib/model/plan7-view.js';
import { type Sequence, type SequenceBatch, unpackBatch } from '../../lib/sequences/batch.js';
import { readAlignmentsAsHmmer3 } from '../../transforms/alignments/read-alignments.js';
import { createStage } from '../../transforms/core/stage.js';
import { readBytes } from '../../transforms/io/read-bytes.js';
import { ensureCalibrated } from '../../transforms/models/ensure-calibrated.js';
import { type AlignmentBuild, hmmer3Builds } from '../../transforms/models/hmmer3-builds.js';
import { holdsModels } from '../../transforms/models/model-encoding.js';
import { queryModels } from '../../transforms/models/query-models.js';
import { readModels } from '../../transforms/models/read-models.js';
import { readSequences } from '../../transforms/sequences/read-sequences.js';
import { inputName } from '../files/input.js';
import { findLibrary } from '../files/libraries.js';
import { STANDARD_STREAM } from '../files/output.js';
import { readFile } from '../files/sources.js';
import { warn } from '../process/messages.js';
import { loadHmmer3Models, type Loading } from '../search/models.js';
import { selectionIn } from '../search/only.js';

type LibraryChoices = Pick<Loading, 'only' | 'cutoffTable' | 'memoryBudget'>;

export interface QueryOptions extends Pick<BuildOptions, 'windowLength' | 'windowTail'>, LibraryChoices {
  format?: Format;
  alphabet?: 'dna' | 'rna';
  /** Whether each row of an alignment is a query. */
  splitsRows: boolean;
  /** Whether an alignment of one row is built as a sequence is. */
  singleSequence: boolean;
  substitution: SubstitutionOptions;
  threads: number;
}

export interface Queries {
  models: readonly Model[];
  areBuilt: boolean;
}

/** The first sequence's alphabet is told from so many of its residues. */
const SAMPLED_RESIDUES = 4000;

async function through<Output>(inputs: Iterable<unknown>, ...stages: Duplex[]): Promise<Output[]> {
  const outputs = stages[stages.length - 1].toArray();
  return (await Promise.all([outputs, pipeline([Readable.from(inputs), ...stages])]))[0];
}

function refuse(reason: string): never {
  throw new HmmstreamError('format', reason);
}

/** Without its compression. */
async function contentOf(path: string): Promise<Buffer> {
  const passing = (): Duplex[] => [createStage<Buffer, Buffer>({ bytesIn: true, transform: (chunk) => [chunk] })];
  return Buffer.concat(await readFile(path, () => readBytes(passing, inputName(path))).toArray());
}

const withoutGaps = (fasta: Buffer): Buffer =>
  Buffer.from(fasta.toString('latin1').replace(/(>.*)|[-._~]+/g, '$1'), 'latin1');

/** Queries other than a file of models are few, so the file is held, and read as often as it takes to tell its kind. */
class QueryFile {
  constructor(private readonly bytes: Buffer, private readonly file: string, private readonly options: QueryOptions) {}

  async load(): Promise<Queries> {
    const { bytes, file, options: { format: given, splitsRows, threads } } = this;
    const format = given ?? (modelEncoding(bytes) ? 'models' : detectFormat(bytes, true) as Format);
    if (format === 'models') {
      const reading = { file, engine: 'hmmer3', threads, onWarning: warn } as const;
      return { models: await through([bytes], readModels(reading), ensureCalibrated(reading)), areBuilt: false };
    }
    if (format === 'fasta' && !given && !splitsRows) await this.#refuseIfAligned();
    const isAligned = isAlignmentFormat(format) && !splitsRows;
    const models = await (isAligned ? this.#fromAlignments(format) : this.#fromSequences(format));
    if (models.length === 0) refuse('there is no query with residues');
    return { models, areBuilt: true };
  }

  async #refuseIfAligned(): Promise<void> {
    const reader = readAlignmentsAsHmmer3({ format: 'afa' });
    const [alignment] = await through<Alignment>([this.bytes], reader).catch((error) => {
      if (error instanceof HmmstreamError) return [];
      throw error;
    });
    if (alignment?.rows.length > 1) {
      refuse('the sequences are all of one length; --qformat afa reads them as an alignment, and --qformat fasta '
        + 'as a query each');
    }
  }

  #alphabetOf(texts: string[]): 'dna' | 'rna' {
    const alphabet = this.options.alphabet ?? guessAlphabet(texts);
    if (alphabet === 'amino') refuse('these look like proteins, and nhmmer needs DNA or RNA; try phmmer or hmmsearch');
    return alphabet ?? refuse('the query could be protein, DNA or RNA; --dna or --rna says which');
  }

  async #fromAlignments(format: AlignmentFormat): Promise<Model[]> {
    const { file, options: { singleSequence, substitution, windowLength, windowTail, threads } } = this;
    const reader = readAlignmentsAsHmmer3({ file, format, onWarning: warn });
    const alignments = await through<Alignment>([this.bytes], reader);
    const alphabet = this.#alphabetOf(alignments[0].rows.map(({ text }) => text));
    const build = (chosen: Alignment[], more?: BuildOptions): Promise<AlignmentBuild[]> =>
      through(chosen, hmmer3Builds({ file, alphabet, windowLength, windowTail, threads, ...more }));
    const builds = await build(alignments);
    for (const [at, alignment] of alignments.entries()) {
      if (!singleSequence || alignment.rows.length > 1) continue;
      [builds[at]] = await build([alignment], { ...substitution, singleSequence });
    }
    // Without a date, every shard of a search makes the same models.
    return builds.map(({ model }) => fromHmmer3({ ...model, date: '' }));
  }

  async #fromSequences(format: Format): Promise<Model[]> {
    const { file, options: { splitsRows, substitution, windowLength, windowTail, threads } } = this;
    const bytes = splitsRows && format === 'fasta' ? withoutGaps(this.bytes) : this.bytes;
    const read = async (alphabet?: 'dna' | 'rna'): Promise<Sequence[]> => {
      const reader = readSequences({ file, format, engine: 'hmmer3', alphabet, strict: true, threads: 0 });
      // The models have no accession and no description.
      return (await through<SequenceBatch>([bytes], reader)).flatMap(unpackBatch)
        .map(({ name, residues }) => ({ name, residues }));
    };
    const first = (await read()).find(({ residues }) => residues);
    if (!first) return [];
    const alphabet = this.#alphabetOf([first.residues.slice(0, SAMPLED_RESIDUES)]);
    const building = { ...substitution, alphabet, windowLength, windowTail, threads, onWarning: warn };
    return through(await read(alphabet), queryModels(building));
  }
}

/** What only models can be, and so need not be held. */
async function isLibrary(path: string): Promise<boolean> {
  const found = findLibrary(path, { engine: 'hmmer3' });
  if (path === STANDARD_STREAM || !existsSync(found)) return true;
  const status = statSync(found);
  return status.isDirectory() || (status.isFile() && await holdsModels(found));
}

async function loadLibrary(path: string, options: QueryOptions): Promise<Queries> {
  const { threads, only, cutoffTable, memoryBudget } = options;
  try {
    return { models: await loadHmmer3Models([path], { threads, only, cutoffTable, memoryBudget }), areBuilt: false };
  } catch (error) {
    if (path !== STANDARD_STREAM || !(error instanceof HmmstreamError)) throw error;
    if (!error.reason.includes('not a model')) throw error;
    throw new HmmstreamError('format', 'a query from a pipe needs --qformat, unless it is a model', error);
  }
}

async function loadQueryFile(path: string, options: QueryOptions): Promise<Queries> {
  const file = inputName(path);
  const selection = options.only === undefined ? undefined : await selectionIn(options.only);
  const { models, areBuilt } = await new QueryFile(await contentOf(path), file, options).load().catch((error) => {
    throw inFile(error, file);
  });
  const chosen = models.filter((model) => !selection || selection.takes(model, file, models.length === 1));
  selection?.finish(warn);
  return { models: chosen, areBuilt };
}

export async function loadQueries(path: string, options: QueryOptions): Promise<Queries> {
  const { format, alphabet, splitsRows } = options;
  const file = inputName(path);
  const queries = await (!format && await isLibrary(path) ? loadLibrary : loadQueryFile)(path, options);
  if (queries.areBuilt) return queries;
  if (splitsRows) throw new HmmstreamError('usage', 'these are models, so --qsingle_seqs cannot be used', { file });
  const own = asHmmer3(queries.models[0]).hmmer3.alphabet;
  if (alphabet && own !== alphabet && own !== 'amino') {
    throw new HmmstreamError('usage', `the models are ${own.toUpperCase()}, so --${alphabet} cannot be used`, { file });
  }
  return queries;
}
