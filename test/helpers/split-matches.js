// A family of made-up sequences, and members whose match is split by a long insertion or deletion, or repeated.
import { uniform } from './random-models.js';

export const LETTERS = { amino: 'ACDEFGHIKLMNPQRSTVWY', dna: 'ACGT' };

export function splitMatches(alphabet, length, seed = 1) {
  const random = uniform(seed);
  const letter = () => LETTERS[alphabet][Math.floor(random() * LETTERS[alphabet].length)];
  const unrelated = (count) => Array.from({ length: count }, letter).join('');
  const ancestor = unrelated(length);
  const member = () => [...ancestor].map((residue) => (random() < 0.1 ? letter() : residue)).join('');
  const [head, tail] = [ancestor.slice(0, length / 2), ancestor.slice(length / 2)];
  const sequences = {
    inserted: head + unrelated(400) + tail,
    deleted: head.slice(0, -100) + tail.slice(100),
    weakerFirst: member() + unrelated(30) + ancestor,
    copies: [ancestor, ancestor, ancestor].join(unrelated(10)),
    permuted: tail.slice(50) + head,
  };
  const fasta = (entries) => entries.map(([name, residues]) => `>${name}\n${residues}\n`).join('');
  return {
    'family.fa': fasta(Array.from({ length: 8 }, (_, index) => [`member${index}`, member()])),
    'split.fa': fasta(Object.entries(sequences)),
  };
}
