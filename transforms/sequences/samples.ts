// Files as samples: which there are, what they are called, and how each is read.
import { createReadStream, type Dirent, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Readable } from 'node:stream';
import { asIoError, HmmstreamError, locate, type WarningListener } from '../../lib/base/errors.js';
import { checkRefusals } from '../../lib/base/options.js';
import type { Format } from '../../lib/formats/detect.js';
import type { AlphabetName } from '../../lib/sequences/alphabet.js';
import { inspectSample, type SampleKind } from './inspect-sample.js';
import { type SequenceFile, sequenceFiles } from './sequence-files.js';
import type { ReadingOptions } from './sequence-reader.js';
import { sixFrames, type TranslateOptions } from './translate.js';

export interface Sample {
  name: string;
  path: string;
  /** What is searched: its sequences as they are, the proteins of its CDS features, or its DNA in six frames. */
  reading: 'sequences' | 'cds' | 'frames';
  /** The GFF3 file of its CDS, if that is another file. */
  features?: string;
}

export interface FindSamplesOptions extends Pick<ReadingOptions, 'format' | 'onWarning'> {
  /** That of the models; `amino` by default. For `nucleic`, every sample is read as DNA. */
  alphabet?: AlphabetName;
  /** Is given the error of a sample that cannot be read, which is then left out. Without it, that error is thrown. */
  onFailure?(error: HmmstreamError, sample: string): void;
}

export interface ReadSamplesOptions extends Omit<ReadingOptions, 'file' | 'cds' | 'alphabet'>, TranslateOptions {}

/** How the command opens what is no regular file. */
export type Opener = (path: string) => SequenceFile & { path?: string };

interface Inspected extends SampleKind {
  path: string;
}

const COMPRESSED = /\.(gz|bgz|zst|xz|bz2)$/i;
const SEQUENCE_ENDING = /\.(f[an]?a|f[aq]|ffn|fas|fsa|fast[aq]|mfa|pep|gb[kf]?|g[bp]ff|genbank|gp|embl|gff3?|gtf)$/i;
/** The formats that a table, a log or an index is never taken for. */
const UNMISTAKABLE: readonly Format[] = ['fasta', 'fastq', 'genbank', 'ddbj', 'embl', 'uniprot', 'gff3'];

const openFile: Opener = (path) => ({ file: path, path, open: () => createReadStream(path) });

/** strain.2.faa.gz is strain.2. */
const sampleName = (path: string): string =>
  (path === '-' ? 'stdin' : basename(path).replace(COMPRESSED, '').replace(/(?<=.)\.[^.]*$/, '') || basename(path));

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A file that is named as sequences counts even if it does not look like them, so that damage to it is an error. */
function holdsSequences(path: string, entry: Dirent): Promise<boolean> | boolean {
  if (!entry.isFile() && isFolder(path)) return false;
  if (SEQUENCE_ENDING.test(path.replace(COMPRESSED, ''))) return true;
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  return inspectSample(openFile(path)).then(
    ({ format, isGuess }) => UNMISTAKABLE.includes(format) && !isGuess,
    (error: unknown) => !(error instanceof HmmstreamError) || error.kind === 'io',
  );
}

/** In the order of their names' characters. Hidden files and inner folders are left out. */
async function sequenceFilesIn(folder: string, onWarning?: WarningListener): Promise<string[]> {
  const [files, others]: string[][] = [[], []];
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
    const prefix = join(folder, '_').slice(0, -1);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = prefix + entry.name;
      (await holdsSequences(path, entry) ? files : others).push(path);
    }
  } catch (error) {
    throw asIoError(error, 'read', folder);
  }
  if (files.length === 0) throw new HmmstreamError('io', 'no file in this folder holds sequences', { file: folder });
  const more = others.length > 1 ? ` and ${others.length - 1} more` : '';
  if (others.length > 0) onWarning?.(locate(`skipped what is no sequence file: ${others[0]}${more}`, { file: folder }));
  return files;
}

/** Undefined unless the files are one, or a GFF3 and its DNA. */
function roles(files: Inspected[]): { main: Inspected; genes?: Inspected } | undefined {
  if (files.length === 1) return { main: files[0] };
  const genes = files.find(({ format }) => format === 'gff3');
  const main = files.find(({ format, content }) => format !== 'gff3' && content === 'dna');
  return files.length === 2 && main && genes ? { main, genes: genes.content === 'dna' ? undefined : genes } : undefined;
}

function describeSample(
  name: string, main: Inspected, genes: Inspected | undefined, options: FindSamplesOptions,
): Sample {
  const { path, content, isGuess, isEmpty } = main;
  const refusal = (reason: string): HmmstreamError => new HmmstreamError('format', reason, { file: path });
  if (content === 'features') throw refusal(`this GFF3 has no sequences; give its DNA too, as ${name}.fna`);
  if (isEmpty) options.onWarning?.(locate('the file holds no sequence, so its sample has no hits', { file: path }));
  if (options.alphabet === 'nucleic' || isEmpty) {
    if (content === 'proteins' && !isGuess) throw refusal('these are proteins, and the models are for DNA or RNA');
    return { name, path, reading: 'sequences' };
  }
  if (isGuess) options.onWarning?.(locate('cannot tell proteins from DNA here; read as proteins', { file: path }));
  if (genes) return { name, path, reading: 'cds', features: genes.path };
  return { name, path, reading: ({ proteins: 'sequences', cds: 'cds', dna: 'frames' } as const)[content] };
}

/** As `findSamples`. A file must be able to be opened again and again. */
export async function gatherSamples(
  paths: readonly string[], options: FindSamplesOptions, open: Opener,
): Promise<Sample[]> {
  const { format, onWarning, onFailure } = options;
  const byName = new Map<string, string[]>();
  for (const operand of paths) {
    for (const path of operand !== '-' && isFolder(operand) ? await sequenceFilesIn(operand, onWarning) : [operand]) {
      const name = sampleName(path);
      byName.set(name, [...byName.get(name) ?? [], path]);
    }
  }
  const samples: Sample[] = [];
  for (const [name, files] of byName) {
    try {
      const inspected: Inspected[] = [];
      for (const path of files) inspected.push({ path, ...await inspectSample(open(path), { format }) });
      const found = roles(inspected);
      const remedy = 'only a GFF3 and the FASTA of its DNA may share a name, so rename one or leave it out';
      if (!found) throw new HmmstreamError('usage', `${files.join(' and ')} are both the sample ${name}; ${remedy}`);
      samples.push(describeSample(name, found.main, found.genes, options));
    } catch (error) {
      if (!onFailure || !(error instanceof HmmstreamError) || error.kind === 'usage') throw error;
      onFailure(error, name);
    }
  }
  return samples;
}

/**
 * The samples of these files and folders, in order. Each is named after its file, without a compression suffix and one
 * extension, and its content decides how it is read. A GFF3 and the FASTA of the same name are one sample.
 */
export async function findSamples(
  paths: string | readonly string[], options: FindSamplesOptions = {},
): Promise<Sample[]> {
  return gatherSamples([paths].flat(), options, openFile);
}

export function sampleFiles(
  samples: readonly Sample[], options: TranslateOptions, open = openFile,
): ReturnType<Opener>[] {
  const [cds, derivation] = [{ identifiers: true, geneticCode: options.geneticCode }, sixFrames(options)];
  const readings = { sequences: {}, cds: { cds }, frames: { derivation } };
  return samples.map(({ name, path, reading, features }) =>
    ({ ...open(path), sample: { name, ...readings[reading], ...(features && { features: open(features) }) } }));
}

/** The sequences of the samples in turn, for `score`. Each hit's `sequence.sample` then tells where it is from. */
export function readSamples(samples: readonly Sample[], options: ReadSamplesOptions = {}): Readable {
  checkRefusals([
    [!Array.isArray(samples) || !samples.every((each) => each?.name), 'samples must be a list, as findSamples() gives'],
  ]);
  return sequenceFiles(sampleFiles(samples, options), options);
}
