// Completes a traced domain: puts back the deletes that its entry and exit stood for, and adds up its score.
import { toBits, toScore } from '../../model/arithmetic.js';
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import type { DomainPath } from '../../model/path.js';
import type { ScoredDomain } from '../../results/records.js';
import type { Profile } from '../model/profile.js';

/** A direct step is kept unless its wing beats it by a whole bit. */
const WING_MARGIN = 1000;
const [MATCH, INSERT, DELETE] = Buffer.from('MID');

export function restoreWings({ model, length, entry, exit }: Profile, path: DomainPath): DomainPath {
  const first = path.modelFrom - 1;
  const last = path.modelTo - 1;
  const modelFrom = toScore(model.entry[first], model.nullLoop) + WING_MARGIN <= entry[first] ? 1 : path.modelFrom;
  const modelTo = toScore(model.exit[last]) + WING_MARGIN <= exit[last] ? length : path.modelTo;
  const states = 'D'.repeat(path.modelFrom - modelFrom) + path.states + 'D'.repeat(modelTo - path.modelTo);
  return { sequenceFrom: path.sequenceFrom, sequenceTo: path.sequenceTo, modelFrom, modelTo, states };
}

function moveBetween(from: number, to: number): number {
  if (from === MATCH) return to === MATCH ? MM : to === INSERT ? MI : MD;
  if (from === INSERT) return to === MATCH ? IM : II;
  return to === MATCH ? DM : DD;
}

/** The score of a path's emissions and of the moves between its states. Also spells out the symbols that it emits. */
function scoreCore(profile: Profile, path: DomainPath, sequence: Uint8Array, spelling: Uint8Array): number {
  const { alphabet: { codes, symbols }, match, insert, transitions } = profile;
  const { sequenceFrom, modelFrom, states } = path;
  let score = 0;
  for (let step = 0, node = modelFrom - 2, emitted = 0, previous = 0; step < states.length; step++) {
    const state = states.charCodeAt(step);
    if (step > 0) score += transitions[node * MOVES + moveBetween(previous, state)];
    previous = state;
    if (state !== INSERT) node++;
    if (state === DELETE) continue;
    const symbol = codes[sequence[sequenceFrom - 1 + emitted]];
    score += (state === MATCH ? match : insert)[node * symbols.length + symbol];
    spelling[emitted++] = symbols.charCodeAt(symbol);
  }
  return score;
}

/** Scores a path with restored wings as if it were the sequence's only domain. */
export function scoreDomain(profile: Profile, path: DomainPath, sequence: Uint8Array): ScoredDomain {
  const { model, special } = profile;
  const { sequenceFrom, sequenceTo, modelFrom, modelTo, states } = path;
  const residues = Buffer.allocUnsafe(sequenceTo - sequenceFrom + 1);
  const entry = states[0] === 'D' ? toScore(model.beginDelete) : profile.entry[modelFrom - 1];
  const exit = states.endsWith('D') ? 0 : profile.exit[modelTo - 1];
  const score = special.nb + entry + scoreCore(profile, path, sequence, residues) + exit + special.ec + special.ct;
  return {
    sequenceFrom, sequenceTo, modelFrom, modelTo, states,
    residues: residues.toString('latin1'), score: toBits(score), null2: 0,
  };
}
