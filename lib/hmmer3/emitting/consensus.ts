// A model's consensus sequence, as hmmemit gives it.
import { consensusOf, type Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';

/** The least probabilities of a residue that is shown at all, and of one in upper case. */
export interface Shading {
  shown: number;
  upperCase: number;
}

/** Each node's likeliest residue, or the unknown one where it is masked. Without `shading`, all in upper case. */
export function consensusSequence({ alphabet, match, mask }: Hmmer3Parameters, shading?: Shading): string {
  const { size } = HMMER3_ALPHABETS[alphabet];
  const unknown = alphabet === 'amino' ? 'x' : 'n';
  const letters = Array.from(consensusOf(alphabet, match), (letter, node) => {
    const best = Math.max(...match.subarray(node * size, (node + 1) * size));
    if (mask?.[node] === 'm' || best < Math.fround(shading?.shown ?? 0)) return unknown;
    return best >= Math.fround(shading?.upperCase ?? 0) ? letter.toUpperCase() : letter.toLowerCase();
  }).join('');
  return shading ? letters : letters.toUpperCase();
}
