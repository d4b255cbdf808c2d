// Parses a block of a model file on any thread, and gives its models packed.
import { copyBytes } from '../../lib/base/bytes.js';
import type { Place } from '../../lib/base/errors.js';
import { AsciiModelParser } from '../../lib/formats/models/ascii-parser.js';
import { BinaryModelParser } from '../../lib/formats/models/binary-parser.js';
import { concatenate } from '../../lib/formats/sequences/batcher.js';
import { isLineEnd } from '../../lib/formats/sequences/fasta-cuts.js';
import { type BlockLog, faultyLog } from '../../lib/formats/sequences/parse-log.js';
import { packModel } from '../../lib/model/packed-model.js';
import type { EngineName } from '../../lib/results/records.js';
import { type Address, createRoom, readAddress } from '../io/address.js';
import { toUtf8WithLineFeeds } from '../io/whole-lines.js';

/** Whole models, which have not been parsed. */
export interface ModelText {
  address: Address;
  isBinary: boolean;
  engine?: EngineName;
}

export interface PackedModels {
  /** The models end to end, up to the first fault. Absent if they are in the place that was offered. */
  packed?: Uint8Array;
  lengths: number[];
  warnings: { reason: string; place: Place }[];
  log: BlockLog;
}

const AFTER_MODEL = /[\r\n]\/\/(\r\n?|\n)$/;
const FIRST_WORD = 'HMMER';
const MOST_ROOM_BYTES = 2 ** 21;

/** Where a model starts at `from` or later, right after the `//` of another; or −1. */
export function findModelStart(text: Buffer, from: number): number {
  let at = text.indexOf(FIRST_WORD, Math.max(from - FIRST_WORD.length, 0), 'latin1');
  while (at >= 0 && !AFTER_MODEL.test(text.toString('latin1', Math.max(at - 5, 0), at))) {
    at = text.indexOf(FIRST_WORD, at + 1, 'latin1');
  }
  return at;
}

const asLines = (text: Buffer): Buffer =>
  toUtf8WithLineFeeds(isLineEnd(text[text.length - 1]) ? text : Buffer.concat([text, Buffer.from('\n')]));

const roomForText = createRoom();

export function packModelText({ address, isBinary, engine }: ModelText, place?: Uint8Array): PackedModels {
  const models: Uint8Array[] = [];
  const warnings: PackedModels['warnings'] = [];
  const parser = isBinary
    ? new BinaryModelParser(engine)
    : new AsciiModelParser((reason, place) => warnings.push({ reason, place }), engine);
  let log: BlockLog;
  try {
    const bytes = readAddress(address, address.length <= MOST_ROOM_BYTES ? roomForText(address.length) : undefined);
    for (const model of parser.transform(isBinary ? bytes : asLines(bytes))) models.push(packModel(model));
    parser.flush();
    log = { lines: parser instanceof AsciiModelParser ? parser.lineCount : 0, notes: [] };
  } catch (error) {
    log = faultyLog(error);
  }
  const lengths = models.map(({ length }) => length);
  const fits = place && lengths.reduce((total, length) => total + length, 0) <= place.length;
  if (fits) models.reduce((at, model) => at + copyBytes(model, place, at), 0);
  return { packed: fits ? undefined : concatenate(models), lengths, warnings, log };
}
