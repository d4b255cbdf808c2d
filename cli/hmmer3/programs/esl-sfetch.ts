// Easel's esl-sfetch: writes chosen sequences of a file, or parts of them, or indexes the file.
import { pipeline } from 'node:stream/promises';
import { asIoError, HmmstreamError, inFile } from '../../../lib/base/errors.js';
import { printable } from '../../../lib/base/text.js';
import { hmmer3FastaRecord } from '../../../lib/formats/alignment/a2m.js';
import type { LineParser } from '../../../lib/formats/line-parser.js';
import { indexPath } from '../../../lib/formats/models/ssi.js';
import { IndexSurvey } from '../../../lib/formats/sequences/sequence-index.js';
import { reverseComplementText } from '../../../lib/sequences/editing.js';
import { createStage } from '../../../transforms/core/stage.js';
import { readBytes } from '../../../transforms/io/read-bytes.js';
import { lineStages } from '../../../transforms/io/read-lines.js';
import { readVerbatim, type VerbatimSequence } from '../../../transforms/sequences/read-verbatim.js';
import { fetched, type FetchedSequence, SequenceStore } from '../../../transforms/sequences/sequence-store.js';
import { inputName, refuseSharedStandardInput } from '../../files/input.js';
import { readFetchKeys } from '../../files/keys.js';
import { isStandardOutput, withOutput } from '../../files/output.js';
import { hmmer3Format, readFile, sizeOf } from '../../files/sources.js';
import type { FlagsOf } from '../../flags/command.js';
import { type Flag, outputFile, text, toggle, usageError } from '../../flags/flags.js';
import { countOfKeys, formatHmmer3Index } from '../indexing.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';

/** A `to` of 0 is the end of the sequence, and one below `from` asks for the other strand. */
type Range = [from: number, to: number];

interface Request {
  key: string;
  name?: string;
  range?: Range;
}

/** Where the sequences come from: a store, or those of a stream that were asked for. */
interface Source {
  has(key: string): boolean;
  record(key: string): VerbatimSequence;
  sequence(key: string): FetchedSequence;
}

const RANGE: Flag<Range> = {
  help: 'fetch this part, such as 10..50, 10.. or, for the other strand, 50..10',
  placeholder: 's',
  parse(value) {
    const [, from, to] = (/^(\d+)\D+(\d*)$/.exec(value) ?? []).map(Number);
    if (from >= 1) return [from, to];
    throw new RangeError('a range from 1 on, such as 10..50');
  },
};

const GROUPS = {
  Options: {
    '-f': option(toggle('fetch every name or accession that a file lists'), { excludes: ['-O', '-n', '-c'] }),
    '-C': option(toggle('its lines are parts: new name, from, to and key'), { needs: '-f' }),
    '-c': RANGE,
    '-r': toggle('take the reverse complement'),
    '-n': text('s', 'rename the sequence'),
    '-o': option(outputFile('write to this file'), { excludes: ['-O'] }),
    '-O': toggle('write to a file named as the key'),
    '--informat': text('s', 'format of the sequences; by default their content decides'),
    '--index': option(toggle('write the index <sequences>.ssi'), { excludes: ['-f', '-c', '-r', '-n', '-o', '-O'] }),
  },
};

type Flags = FlagsOf<typeof GROUPS>;

const PART_LIST: LineParser<Request> = {
  line(content, line) {
    if (/^\s*(#|$)/.test(content)) return undefined;
    const [, name, from, to, key] = /^\s*(\S+)\s+(\d+)\s+(\d+)\s+(\S+)/.exec(content) ?? [];
    if (Number(from) >= 1) return { key, name, range: [Number(from), Number(to)] };
    throw new HmmstreamError('format', 'expected a new name, a start from 1 on, an end and a key', { line });
  },
  end: () => undefined,
};

async function requestsOf(flags: Flags): Promise<Request[]> {
  const [, operand] = flags.operands;
  if (!flags.has('-f')) return [{ key: operand, name: flags.get('-n'), range: flags.get('-c') }];
  if (!flags.has('-C')) return (await readFetchKeys(operand)).map((key) => ({ key }));
  return readFile(operand, () => readBytes(() => lineStages(PART_LIST), inputName(operand))).toArray();
}

/** The sequences that have these keys, by key and in file order. A name goes before an accession. */
async function gather(
  sequences: AsyncIterable<VerbatimSequence>, keys: Set<string>,
): Promise<Map<string, VerbatimSequence>> {
  const found = new Map<string, VerbatimSequence>();
  const unnamed = new Set(keys);
  for await (const sequence of sequences) {
    const { name, accession = '' } = sequence.header;
    if (unnamed.delete(name)) found.set(name, sequence);
    if (keys.has(accession) && !found.has(accession)) found.set(accession, sequence);
    if (unnamed.size === 0) break;
  }
  return found;
}

function asFasta({ header, length, part }: FetchedSequence, { key, name, range }: Request, reverses: boolean): string {
  const [start, end] = [range?.[0] ?? 1, range?.[1] || length];
  const isBackward = Boolean(range?.[1]) && start > end;
  if (range && Math.max(start, end) > length) {
    throw new HmmstreamError('usage', `${Math.max(start, end)} is past its end, at ${length}`, { record: header.name });
  }
  const residues = isBackward ? reverseComplementText(part(end, start), header.name) : part(start, end);
  return hmmer3FastaRecord({
    ...header,
    name: name ?? (range ? `${key}/${start}-${end}` : header.name),
    residues: reverses ? reverseComplementText(residues, header.name) : residues,
  });
}

async function fetch(flags: Flags, store?: SequenceStore): Promise<void> {
  const [path, operand] = flags.operands;
  const file = inputName(path);
  const isList = flags.has('-f') && !flags.has('-C');
  let requests = await requestsOf(flags);
  const keys = new Set(requests.map(({ key }) => key));
  store?.locate(keys);
  const format = hmmer3Format(flags.get('--informat'));
  const found = store ? undefined : await gather(readFile(path, () => readVerbatim({ file, format })), keys);
  const record = (key: string): VerbatimSequence => found?.get(key) as VerbatimSequence;
  const source: Source = store
    ?? { has: (key) => Boolean(record(key)), record, sequence: (key) => fetched(record(key)) };
  const missing = requests.find(({ key }) => !source.has(key));
  if (missing) throw new HmmstreamError('usage', `no sequence has the name or accession "${missing.key}"`, { file });
  if (found && isList) requests = Array.from(found.keys(), (key) => ({ key }));

  const writing = createStage<Request, Uint8Array>({
    bytesOut: true,
    transform(request) {
      const isVerbatim = !request.range && request.name === undefined && !flags.has('-r') && !(found && isList);
      const bytes = isVerbatim ? source.record(request.key).bytes : undefined;
      if (bytes) return bytes.at(-1) === 10 ? [bytes] : [bytes, '\n'];
      return [asFasta(source.sequence(request.key), request, flags.has('-r'))];
    },
  });
  const output = flags.has('-O') ? operand : flags.get('-o');
  await withOutput(output, (sink) => pipeline(requests, writing, sink));
  if (isStandardOutput(output) || flags.has('-C')) return;
  const range = flags.get('-c');
  const one = range ? `subsequence ${printable(operand)}/${range.join('-')}` : `sequence ${printable(operand)}`;
  process.stdout.write(isList ? `\nRetrieved ${requests.length} sequences.\n` : `\n\nRetrieved ${one}.\n`);
}

async function index(path: string, store?: SequenceStore): Promise<void> {
  if (!store) throw usageError('only a plain file of FASTA, EMBL, UniProt or GenBank can be indexed');
  const survey = new IndexSurvey();
  for (const record of store.records()) survey.add(record);
  const bytes = formatHmmer3Index(survey.entries, path, survey.layout(store.format));
  const output = indexPath(path);
  await withOutput(output, (sink) => pipeline([bytes], sink));
  process.stdout.write(`Creating SSI index for ${printable(path)}...    done.\n`
    + `Indexed ${countOfKeys(survey.entries, 'sequences')}.\nSSI index written to file ${printable(output)}\n`);
}

export const command = defineProgram({
  name: 'esl-sfetch',
  purpose: 'retrieve sequence(s) from a file',
  operands: ['<sequences>', '[key]'],
  otherUsages: ['-f <sequences> <file of keys>', '--index <sequences>'],
  example: '-c 101..230 genome.fa chr1',
  groups: GROUPS,
  check(flags) {
    hmmer3Format(flags.get('--informat'));
    if (flags.has('-f')) refuseSharedStandardInput(flags.operands);
    if (flags.has('--index') === (flags.operands.length < 2)) return;
    throw usageError(flags.has('--index') ? '--index takes no key' : 'give a name or an accession');
  },
  async run(flags) {
    const [path] = flags.operands;
    let store: SequenceStore | undefined;
    try {
      if (sizeOf(path) !== undefined) store = SequenceStore.open(path, hmmer3Format(flags.get('--informat')));
      await (flags.has('--index') ? index(path, store) : fetch(flags, store));
    } catch (error) {
      throw inFile(asIoError(error, 'read'), inputName(path));
    } finally {
      store?.close();
    }
  },
});
