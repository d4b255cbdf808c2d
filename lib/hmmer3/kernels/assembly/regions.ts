// Finds the stretches of a target that probably hold domains, by the posteriors of the flanking states (Eddy 2008).
import { RECORD_BYTES } from './sixteen';

/** A region needs a residue this likely to be in a domain, and reaches out to where that is less likely than EDGE. */
const CORE = 0.25, EDGE = 0.1;
/** It may hold several domains if at some point this many are expected both to have ended and yet to begin. */
const SEVERAL = 0.2;

/**
 * A scan starts as zeros, and goes on from block to block. It has the expected number of domains so far, and describes
 * the stretch since the start that is marked: how many domains it is expected to have begun and ended, and how many it
 * had begun before the first residue by which enough had ended.
 */
const EXPECTED = 0, BEGUN = 8, ENDED = 16, BEGUN_EARLY = 24, FROM = 32, IS_INSIDE = 36;

/** Lists the regions that end in these records: their first and last residue, and 1 if they may hold several. */
export function scanRegions(scan: usize, records: usize, top: u32, count: u32, list: usize): usize {
  let expected = load<f64>(scan, EXPECTED), begun = load<f64>(scan, BEGUN), ended = load<f64>(scan, ENDED);
  let begunEarly = load<f64>(scan, BEGUN_EARLY), from = load<u32>(scan, FROM), isInside = load<bool>(scan, IS_INSIDE);
  for (let position = top + 1; position <= top + count; position++, records += RECORD_BYTES) {
    const begins = <f64>load<f32>(records), ends = <f64>load<f32>(records, 4);
    const inDomain = 1.0 - load<f32>(records, 8) - load<f32>(records, 12);
    if (!isInside && (from == 0 || inDomain - begins < EDGE)) {
      from = position;
      begun = ended = 0;
      begunEarly = Infinity;
    }
    ended += ends;
    if (ended >= SEVERAL && begun < begunEarly) begunEarly = begun;
    begun += begins;
    expected += begins;
    if (!isInside) {
      isInside = inDomain >= CORE;
    } else if (inDomain - ends < EDGE) {
      store<u32>(list, from);
      store<u32>(list, position, 4);
      store<u32>(list, <u32>(begun - begunEarly >= SEVERAL), 8);
      list += 12;
      isInside = false;
      from = 0;
    }
  }
  store<f64>(scan, expected, EXPECTED);
  store<f64>(scan, begun, BEGUN);
  store<f64>(scan, ended, ENDED);
  store<f64>(scan, begunEarly, BEGUN_EARLY);
  store<u32>(scan, from, FROM);
  store<bool>(scan, isInside, IS_INSIDE);
  return list;
}
