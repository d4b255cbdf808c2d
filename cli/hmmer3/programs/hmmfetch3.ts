// hmmstream hmmfetch3: writes chosen models of a library as HMMER 3 text, or indexes the library.
import { existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { HmmstreamError } from '../../../lib/base/errors.js';
import { printable } from '../../../lib/base/text.js';
import { type IndexEntry, indexPath } from '../../../lib/formats/models/ssi.js';
import type { Model } from '../../../lib/model/model.js';
import { findIndex, findModel, modelFetcher } from '../../../transforms/models/fetch-model.js';
import { indexModels } from '../../../transforms/models/index-models.js';
import { text, toggle, usageError } from '../../flags/flags.js';
import { inputName, refuseSharedStandardInput } from '../../files/input.js';
import { readFetchKeys } from '../../files/keys.js';
import { findLibrary, libraryFiles, openModelFiles } from '../../files/libraries.js';
import { warn } from '../../process/messages.js';
import { modelWriter, stagesBeforeWriting } from '../../files/model-files.js';
import { isStandardOutput, STANDARD_STREAM, withOutput } from '../../files/output.js';
import { readFile, sizeOf } from '../../files/sources.js';
import { countOfKeys, formatHmmer3Index } from '../indexing.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';

const engine = 'hmmer3';

async function index(operand: string): Promise<void> {
  const file = findLibrary(operand, { engine });
  if (sizeOf(file) === undefined) throw usageError('only a file can be indexed');
  const path = indexPath(file);
  if (existsSync(path)) throw new HmmstreamError('usage', 'the index already exists; delete it first', { file: path });
  const entries: IndexEntry[] = await readFile(file, () => indexModels({ file, onWarning: warn })).toArray();
  await withOutput(path, (sink) => pipeline([formatHmmer3Index(entries, file)], sink));
  const summary = `Indexed ${countOfKeys(entries)}.\nSSI index written to file ${printable(path)}\n`;
  process.stdout.write(`Working...    done.\n${summary}`);
}

/** With an index, each key's model in turn, which must be there. Without, those that are there, in file order. */
async function* fetchAll(files: string[], keys: string[], mustFind: boolean): AsyncGenerator<Model> {
  const [first] = files;
  if (files.length === 1 && sizeOf(first) !== undefined && findIndex(first)) {
    const fetch = modelFetcher(first, { engine, onWarning: warn });
    for (const key of keys) yield await fetch(key);
  } else if (mustFind) {
    yield await findModel(openModelFiles(files, engine), keys[0], inputName(first));
  } else {
    const wanted = new Set<string | undefined>(keys);
    yield* openModelFiles(files, engine).filter(({ name, accession }) => wanted.has(name) || wanted.has(accession));
  }
}

export const command = defineProgram({
  name: 'hmmfetch',
  purpose: 'retrieve profile HMM(s) from a file',
  operands: ['<models>', '[key]'],
  otherUsages: ['-f <models> <file of keys>', '--index <models>'],
  groups: {
    Options: {
      '-f': option(toggle('fetch every name or accession that a file lists'), { excludes: ['--index'] }),
      '-o': option(text('f', 'write the models to this file'), { excludes: ['-O', '--index'] }),
      '-O': option(toggle('write the model to a file named as the key'), { excludes: ['-f', '--index'] }),
      '--index': toggle('write the index <models>.ssi'),
    },
  },
  check(flags) {
    if (flags.has('--index') === (flags.operands.length < 2)) return;
    throw usageError(flags.has('--index') ? '--index takes no key' : 'give a name or an accession');
  },
  async run(flags) {
    const [operand, key] = flags.operands;
    if (flags.has('--index')) return index(operand);
    const isList = flags.has('-f');
    if (isList) refuseSharedStandardInput(flags.operands);
    const files = await libraryFiles([operand], { engine });
    const keys = isList ? await readFetchKeys(key) : [key];
    const output = flags.has('-O') ? key : flags.get('-o');
    const write = await modelWriter(output ?? STANDARD_STREAM, { format: 'hmmer3', existing: 'replace' });
    let count = 0;
    const models = Readable.from(fetchAll(files, keys, !isList)).on('data', () => count++).pause();
    await write(models, ...await stagesBeforeWriting(engine));
    if (isStandardOutput(output)) return;
    process.stdout.write(isList ? `\nRetrieved ${count} HMMs.\n` : `\n\nRetrieved HMM ${printable(key)}.\n`);
  },
});
