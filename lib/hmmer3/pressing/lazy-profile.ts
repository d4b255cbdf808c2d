// A model of a pressed library, of which only the `.h3f` record has been read. That is all that the SSV, MSV and bias
// filters need, and few sequences get further.
import { asBuffer, asDataView } from '../../base/bytes.js';
import { HmmstreamError } from '../../base/errors.js';
import type { LazyProfiles } from '../../results/engine.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { withScratch } from '../kernels/conversions.js';
import type { RecordTable } from '../kernels/ssv-records.js';
import type { MsvScores } from '../scoring/integer-scores.js';
import { ModelTables } from '../scoring/prepared-model.js';
import type { Core } from '../scoring/profile.js';
import {
  FILTER_HEAD_BYTES, filterAlphabet, type FilterRecord, filterRecordSize, parseFilterRecord,
} from './filter-record.js';
import { VECTOR_BYTES } from './stripes.js';

export class LazyProfile extends ModelTables {
  constructor(
    alphabet: Hmmer3Alphabet, readonly record: FilterRecord, private readonly bytes: Buffer,
    private readonly source: LazyProfiles<unknown>, private readonly member: number,
  ) {
    super(alphabet, record.length);
  }

  get ssvTable(): RecordTable {
    const { table, stride, rowBytes } = this.record;
    const { buffer, byteOffset } = this.bytes;
    const gains = new Uint8Array(buffer, byteOffset + table, stride * this.alphabet.symbols.length);
    return { gains, stride, rowBytes };
  }

  override msvScores(): MsvScores {
    const { table, stride, rowBytes, bias, entryCost, length } = this.record;
    const rows = this.alphabet.symbols.length;
    const start = table + rows * stride;
    return withScratch((scratch) => {
      const striped = scratch.place(this.bytes.subarray(start, start + rows * rowBytes));
      const costs = scratch.allocate(rows * length);
      scratch.kernels.unstripeBytes(costs, striped, rows, rowBytes / VECTOR_BYTES, length);
      return { bias, entryCost, costs: new Uint8Array(scratch.copy(costs, rows * length)) };
    });
  }

  protected core(): Core {
    const { match, transitions } = this.source.core(this.member, this.record.offsets.model, this.length);
    return { alphabet: this.alphabet.name, match, transitions };
  }

  protected composition(): Float32Array {
    return this.alphabet.background.map((_, at) => this.bytes.readFloatLE(this.record.composition + 4 * at));
  }
}

export function lazyProfiles(source: LazyProfiles<unknown>): LazyProfile[] {
  const [bytes, view] = [asBuffer(source.filterRecords), asDataView(source.filterRecords)];
  const { length } = bytes;
  const name = length >= FILTER_HEAD_BYTES ? filterAlphabet(view, 0) : undefined;
  const alphabet = name && HMMER3_ALPHABETS[name];
  const profiles: LazyProfile[] = [];
  for (let at = 0; at < length;) {
    const size = alphabet && at + FILTER_HEAD_BYTES <= length ? filterRecordSize(view, at, alphabet.name) : undefined;
    const record = size && at + size <= length ? parseFilterRecord(view, at, at += size) : undefined;
    if (!alphabet || !record) throw new HmmstreamError('format', 'the .h3f file is damaged; press the library again');
    profiles.push(new LazyProfile(alphabet, record, bytes, source, profiles.length));
  }
  return profiles;
}
