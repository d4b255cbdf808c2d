// A HMMER 3 ASCII model, read as the global, multi-hit HMMER 2 model that `hmmconvert -2` makes of it.
import { fixed } from '../../base/numbers.js';
import type { AlphabetName } from '../../sequences/alphabet.js';
import type { Header } from './ascii-header.js';
import type { Hmmer3Layout } from './ascii-nodes.js';
import { CUTOFF_ORDER } from './layout.js';
import { demand } from './validate.js';

const { fround } = Math;

/** HMMER 3's null models: the composition of Swiss-Prot 50.8, and even bases. */
const NULL_MODELS = {
  amino: {
    meanLength: 350,
    emissions: Float32Array.of(
      0.0787945, 0.0151600, 0.0535222, 0.0668298, 0.0397062, 0.0695071, 0.0229198, 0.0590092, 0.0594422, 0.0963728,
      0.0237718, 0.0414386, 0.0482904, 0.0395639, 0.0540978, 0.0683364, 0.0540687, 0.0673417, 0.0114135, 0.0304133,
    ),
  },
  nucleic: { meanLength: 1000, emissions: new Float32Array(4).fill(0.25) },
};

/** The fields after a node's match emissions, by the letter of the file's version. */
const ANNOTATIONS: Record<string, string[] | undefined> = {
  b: ['MAP', 'RF', 'CS'],
  c: ['MAP', 'RF', 'CS'],
  d: ['MAP', 'RF', 'CS'],
  e: ['MAP', 'CONS', 'RF', 'CS'],
  f: ['MAP', 'CONS', 'RF', 'MM', 'CS'],
};

const score = (probability: number, baseline = 1): number =>
  Math.floor(0.5 + 1442.695 * Math.log(fround(probability / baseline)));

/** Rewrites the header as HMMER 2's. */
export function translateHeader(header: Header): void {
  const { tags, commands } = header;
  const declared = header.required('ALPH').toLowerCase();
  if (!['amino', 'dna', 'rna'].includes(declared)) header.refuse('ALPH', 'to be amino, DNA or RNA');
  const alphabet = declared === 'amino' ? 'amino' : 'nucleic';
  const { meanLength, emissions } = NULL_MODELS[alphabet];
  const probability = fround(meanLength / (meanLength + 1));
  const [loop, leave, half] = [score(probability), score(fround(1 - probability)), score(0.5)];
  tags.set('ALPH', alphabet);
  tags.set('XT', [leave, loop, half, half, leave, loop, leave, loop].join(' '));
  tags.set('NULT', `${loop} ${leave}`);
  tags.set('NULE', Array.from(emissions, (emission) => score(emission, fround(1 / emissions.length))).join(' '));
  tags.delete('CKSUM');
  tags.delete('EVD');
  for (const tag of CUTOFF_ORDER.map((cutoff) => cutoff.toUpperCase()).filter((cutoff) => tags.has(cutoff))) {
    const [sequence, domain] = header.pair(tag);
    tags.set(tag, `${fixed(sequence, 1)} ${fixed(alphabet === 'amino' ? domain : sequence, 1)}`);
  }
  commands.forEach((command, index) => commands[index] = command.replace(/^\[\d+\]\s*/, ''));
}

/** Rewrites the begin node's transitions as HMMER 2's line of scores, with the entry to node 1 in its unused middle. */
export function translateBeginLine(text: string): string {
  const [toMatch, , toDelete] = text.split(/\s+/, 3)
    .map((field) => (field === '*' ? 0 : fround(Math.exp(-Number(field)))));
  return [fround(1 - toDelete), toMatch, toDelete].map((value) => (value === 0 ? '*' : score(value))).join(' ');
}

export function hmmer3Layout(version: string, alphabet: AlphabetName): Hmmer3Layout {
  const annotations = ANNOTATIONS[version];
  demand(annotations, `HMMER3/${version} is not a known version; rewrite the file with HMMER 3's hmmconvert`);
  return { annotations, background: NULL_MODELS[alphabet].emissions };
}
