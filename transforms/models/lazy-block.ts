// Consecutive models of a pressed library, for a pipeline that loads each only as far as a sequence gets with it.
import { asDataView } from '../../lib/base/bytes.js';
import { coreBytes, peekAtCore } from '../../lib/formats/models/binary-hmmer3.js';
import { demand } from '../../lib/formats/models/validate.js';
import { FILTER_TAIL_BYTES, filterAlphabet, parseFilterTail } from '../../lib/hmmer3/pressing/filter-record.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { Hmmer3Model, Model } from '../../lib/model/model.js';
import type { LazyProfiles } from '../../lib/results/engine.js';
import type { Hmmer3AlphabetName } from '../../lib/sequences/hmmer3-alphabets.js';
import { createRoom, readAddress, sliceAddress } from '../io/address.js';
import { inLibrary, PRESSED_MISMATCH, type StoredProfile } from './stored-profiles.js';

const SECTOR_BYTES = 512;

const [roomForRecords, roomForCore] = [createRoom(), createRoom()];

/** A crash leaves whole sectors of zeros, which no table has. `start` is the bytes' place in the file. */
function hasBlankSector(bytes: Buffer, start: number): boolean {
  const firstSector = (SECTOR_BYTES - start % SECTOR_BYTES) % SECTOR_BYTES;
  for (let at = firstSector; at + SECTOR_BYTES <= bytes.length; at += SECTOR_BYTES) {
    if (bytes[at] === 0 && bytes[at + 1] === 0 && !bytes.subarray(at, at + SECTOR_BYTES).some(Boolean)) return true;
  }
  return false;
}

/**
 * Undefined unless the members follow each other in one library, and their part of `.h3f` is sound. A block that is
 * not to be `kept` lasts only until the next is made.
 */
export function lazyBlock(
  members: readonly StoredProfile[], load: (member: number) => Model, isKept: boolean,
): LazyProfiles<Hmmer3Model> | undefined {
  const first = members[0].pressed;
  if (!first) return undefined;
  const { descriptor, start } = first.filter;
  const ends: number[] = [];
  for (const { pressed } of members) {
    const offset = ends.at(-1) ?? 0;
    if (pressed?.filter.descriptor !== descriptor || pressed.filter.start !== start + offset) return undefined;
    ends.push(offset + pressed.filter.length);
  }
  const length = ends[ends.length - 1];
  const room = isKept ? undefined : roomForRecords(length);
  const filterRecords = inLibrary(members[0], () => readAddress({ descriptor, start, length }, room));
  if (hasBlankSector(filterRecords, start)) return undefined;
  const view = asDataView(filterRecords);
  const alphabet = filterAlphabet(view, 0) as Hmmer3AlphabetName;

  return {
    filterRecords,
    core: (member, _offset, nodes) => inLibrary(members[0], () => {
      const size = coreBytes(alphabet, nodes);
      const bytes = readAddress(sliceAddress(members[member].address, 0, size), roomForCore(size));
      const core = peekAtCore(bytes, alphabet, nodes) ?? load(member).hmmer3;
      demand(core, PRESSED_MISMATCH);
      demand(core.transitions.length === 7 * (nodes + 1), PRESSED_MISMATCH);
      return core;
    }),
    model: (member) => inLibrary(members[0], () => {
      const model = asHmmer3(load(member));
      const listed = parseFilterTail(view, ends[member] - FILTER_TAIL_BYTES);
      demand(model.hmmer3.statistics?.msv.mu === listed?.statistics.msv.mu, PRESSED_MISMATCH);
      return model;
    }),
  };
}
