// hmmstream hmmpress: writes the four binary files of a pressed library, as HMMER's own hmmscan reads them.
import { existsSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { HmmstreamError } from '../../../lib/base/errors.js';
import { printable } from '../../../lib/base/text.js';
import { Press } from '../../../lib/hmmer3/pressing/press.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { toggle } from '../../flags/flags.js';
import { asOneLibrary } from '../../files/libraries.js';
import { stagesBeforeWriting } from '../../files/model-files.js';
import { withOutputs } from '../../files/output.js';
import { sizeOf } from '../../files/sources.js';
import { countOfKeys, formatHmmer3Index } from '../indexing.js';
import { defineProgram } from '../program.js';

/** The first is published last, so that a library that can be found is whole. */
const FILES = {
  '.h3m': 'Models pressed into binary file:  ',
  '.h3i': 'SSI index for binary model file:  ',
  '.h3f': 'Profiles (MSV part) pressed into: ',
  '.h3p': 'Profiles (remainder) pressed into:',
};

function send(sink: Writable, bytes: Buffer): Promise<void> {
  return new Promise((resolve, reject) => sink.write(bytes, (error) => (error ? reject(error) : resolve())));
}

async function pressInto(file: string, [models, index, filters, profiles]: Writable[]): Promise<Press> {
  // The callback of the write that failed reports it.
  for (const sink of [models, index, filters, profiles]) sink.on('error', () => {});
  const press = new Press();
  const write = async (source: AsyncIterable<Model>): Promise<void> => {
    for await (const model of source) {
      const records = press.add(asHmmer3(model));
      await Promise.all([models, filters, profiles].map((sink, place) => send(sink, records[place])));
    }
  };
  const [calibrate] = await stagesBeforeWriting('hmmer3');
  await pipeline(asOneLibrary([file], 'hmmer3'), calibrate, write);
  await send(index, formatHmmer3Index(press.entries, file));
  return press;
}

export const command = defineProgram({
  name: 'hmmpress',
  purpose: 'prepare an HMM database for faster hmmscan searches',
  operands: ['<models>'],
  groups: { Options: { '-f': toggle('overwrite pressed files that are there') } },
  async run(flags) {
    const [file] = flags.operands;
    if (sizeOf(file) === undefined || /\.(gz|zst|xz|bz2)$/.test(file)) {
      const reason = 'only a plain file can be pressed, since the pressed files are found by its name';
      throw new HmmstreamError('usage', reason, { file });
    }
    const paths = Object.keys(FILES).map((ending) => file + ending);
    const existing = flags.has('-f') ? undefined : paths.find(existsSync);
    if (existing) throw new HmmstreamError('usage', 'the file already exists; -f overwrites it', { file: existing });
    const { entries } = await withOutputs(paths, (sinks) => pressInto(file, sinks));
    const written = Object.values(FILES).map((label, place) => `${label} ${printable(paths[place])}\n`);
    process.stdout.write(`Working...    done.\nPressed and indexed ${countOfKeys(entries)}.\n${written.join('')}`);
  },
});
