// The score of each column of a hit's alignment (`--aliscoresout`), from which Dfam tells overlapping hits apart.
import { fixed } from '../../base/numbers.js';
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import type { Hit, ScoredDomain } from '../../results/records.js';
import type { Profile } from '../scoring/profile.js';
import { placesOf } from './places.js';

/**
 * In nats. A match is charged the move from the match state before it, so the last column of a gap has what the whole
 * gap costs beyond that move. The gap's other columns have no score.
 */
function columnScores(profile: Profile, { states, residues, modelFrom }: ScoredDomain): (number | undefined)[] {
  const { length, alphabet, match, transitions } = profile;
  const move = (node: number, kind: number): number => (node === 0 ? 0 : transitions[(node - 1) * MOVES + kind]);
  let [node, emitted, gap] = [modelFrom - 1, 0, 0];
  return Array.from(states, (state, step) => {
    const isFirst = state !== states[step - 1];
    if (state === 'M') {
      return move(node, MM) + match[alphabet.codes[residues.charCodeAt(emitted++)] * length + node++];
    }
    const [opening, extending, closing] = state === 'I' ? [MI, II, IM] : [MD, DD, DM];
    gap = isFirst ? move(node, opening) : gap + move(node, extending);
    if (state === 'I') emitted++;
    else node++;
    return state === states[step + 1] ? undefined : gap + move(node, closing) - move(node, MM);
  });
}

export function columnScoresLine(profile: Profile, hit: Hit, query: string, target: string): string {
  const cells = columnScores(profile, hit.domains[0])
    .map((nats) => (nats === undefined ? '>' : fixed(nats / Math.LN2, 3)));
  return `${[query, target, ...placesOf(hit).alignment, ':', ...cells].join(' ')}\n`;
}
