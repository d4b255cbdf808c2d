// What annotate writes, and so what merge writes of its parts: the flags, and the format that each name stands for.
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { fieldsIn, filledName } from '../files/name-pattern.js';
import { STANDARD_STREAM } from '../files/output.js';
import { choice, outputFile, type ParsedFlags, text, usageError } from '../flags/flags.js';
import { warn } from '../process/messages.js';
import type { Format, Output } from './report.js';

const EXTENSIONS = {
  tsv: ['.tsv', '.tab', '.txt'],
  ndjson: ['.ndjson', '.jsonl', '.json'],
  gff3: ['.gff3', '.gff'],
  html: ['.html', '.htm'],
  fasta: ['.fasta', '.fa', '.faa', '.fna', '.fas'],
  afa: ['.afa', '.aln'],
};

const FORMATS = Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[];

export const NAMED_OUTPUT_FLAGS = {
  '-o': text('f', 'write to f, as its extension says; may be repeated, end in .gz, and have {sample} or {model}'),
  '--format': choice(FORMATS, `${FORMATS.join(', ')} (default: by the name of -o, or else tsv)`),
};

export const SAMPLE_OUTPUT_FLAGS = {
  '--counts': outputFile('write a table of samples by models, which counts the sequences with a domain'),
  '--supermatrix': outputFile('write an alignment of each sample\'s best hits, end to end, and f.partitions beside it'),
  '--best-per': choice(['model', 'sequence'], 'keep the best hit per model (in each sample), or per sequence'),
};

type Flags = ParsedFlags<Pick<typeof NAMED_OUTPUT_FLAGS, '-o'> & typeof SAMPLE_OUTPUT_FLAGS>;

const extensionOf = (path: string): string => extname(path.replace(/\.gz$/i, '')).toLowerCase();

/** `.gz` compresses it, and a field makes it a file for each. */
function namedOutput(path: string, format: Output['format'], fields?: Output['fields']): Output {
  if (/\.(zst|xz|bz2|zip)$/i.test(path)) throw usageError(`${path}: only .gz can be written`);
  if (!fields && fieldsIn(path).length > 0) throw usageError(`${path}: only -o can name many files`);
  return { path, format, fields, isCompressed: /\.gz$/i.test(path) };
}

/** `--format` decides for a lone output, and for those whose names do not tell. */
function reportOutputs(paths: readonly string[], given?: Format): Output[] {
  if (paths.length === 0) return [{ format: given ?? 'tsv' }];
  return paths.map((path) => {
    const extension = extensionOf(path);
    const named = FORMATS.find((format) => EXTENSIONS[format].includes(extension));
    const format = (paths.length === 1 ? given ?? named : named ?? given) ?? 'tsv';
    const output = namedOutput(path, format, ['sample', 'model']);
    if (extension && !named && !given) warn(`${path}: ${extension} is no known format, so it is written as tsv`);
    return output;
  });
}

export function annotationOutputs(flags: Flags, format?: Format): Output[] {
  const [counts, supermatrix] = [flags.get('--counts'), flags.get('--supermatrix')];
  if (supermatrix === STANDARD_STREAM) {
    throw usageError('--supermatrix needs a file, since its partitions go beside it');
  }
  const isTableLeftOut = counts === STANDARD_STREAM && !flags.has('-o');
  const outputs = isTableLeftOut ? [] : reportOutputs([...new Set(flags.all('-o'))], format);
  if (counts !== undefined) outputs.push(namedOutput(counts, 'counts'));
  if (extensionOf(counts ?? '') === '.csv') warn(`${counts}: the counts are written with tabs, not commas`);
  if (supermatrix === undefined) return outputs;
  const partitions = `${supermatrix.replace(/\.gz$/i, '')}.partitions`;
  return [...outputs, namedOutput(supermatrix, 'supermatrix'), { path: partitions, format: 'partitions' }];
}

/** The same for every name of a regular file, and undefined for anything else. */
function identityOf(path: string): string | undefined {
  try {
    const status = path === STANDARD_STREAM ? undefined : statSync(path, { bigint: true, throwIfNoEntry: false });
    return status?.isFile() && status.ino ? `${status.dev} ${status.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Hits may be written as FASTA or GFF3, so `-o '{sample}.faa'` is an easy way to lose every sample. */
export function refuseReplacing(
  outputs: readonly Output[], inputs: readonly string[], samples: readonly string[],
): void {
  const paths = outputs.flatMap(({ path = STANDARD_STREAM }) => {
    const fields = fieldsIn(path);
    if (fields.some((field) => field !== 'sample')) return [];
    return fields.length > 0 ? samples.map((sample) => filledName(path, { sample })) : [path];
  });
  const replaced = new Map(paths.map((path) => [identityOf(path), path]));
  replaced.delete(undefined);
  for (const input of replaced.size > 0 ? inputs : []) {
    const path = replaced.get(identityOf(input));
    if (path) throw usageError(`${path} is an input, which the results would replace; give them another name`);
  }
}
