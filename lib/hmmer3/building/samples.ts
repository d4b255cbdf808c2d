// The random sequences of a calibration: independent residues with the background's frequencies.
import type { Residues } from '../../sequences/batch.js';
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { arbitrarySeed, seededDraws } from '../scoring/random.js';

export interface SampleSize {
  count: number;
  length: number;
}

/** A batch for each size, all from one stream of numbers. */
export function randomSequences(
  { background, symbols }: Hmmer3Alphabet, sizes: readonly SampleSize[], seed: number,
): Residues[] {
  const nextDraw = seededDraws(seed || arbitrarySeed());
  let total = 0;
  const bounds = Float64Array.from(background, (frequency) => total += frequency).map((bound) => bound / total);
  return sizes.map(({ count, length }) => {
    const residues = new Uint8Array(count * length);
    for (let at = 0; at < residues.length; at++) {
      const draw = nextDraw();
      let code = 0;
      while (draw >= bounds[code]) code++;
      residues[at] = symbols.charCodeAt(code);
    }
    return { residues, offsets: Uint32Array.from({ length: count + 1 }, (_, index) => index * length) };
  });
}
