// Presses a library as hmmpress does: each model becomes a record in each of three files, and an entry in an index.
import { formatHmmer3Record } from '../../formats/models/binary-hmmer3.js';
import type { IndexEntry } from '../../formats/models/ssi.js';
import type { Hmmer3Model } from '../../model/model.js';
import { createProfile } from '../scoring/profile.js';
import { formatFilterRecord, type PressedOffsets } from './filter-record.js';
import { formatProfileRecord } from './profile-record.js';

export class Press {
  readonly entries: IndexEntry[] = [];
  readonly #offsets: PressedOffsets = { model: 0, filter: 0, profile: 0 };

  /** The next records of `.h3m`, `.h3f` and `.h3p`. */
  add(source: Hmmer3Model): [model: Buffer, filter: Buffer, profile: Buffer] {
    const offsets = this.#offsets;
    const scores = createProfile(source.hmmer3);
    const model = formatHmmer3Record(source);
    const filter = formatFilterRecord(source, scores, offsets);
    const profile = formatProfileRecord(source, scores);
    this.entries.push({ name: source.name, accession: source.accession, offset: offsets.model });
    offsets.model += model.length;
    offsets.filter += filter.length;
    offsets.profile += profile.length;
    return [model, filter, profile];
  }
}
