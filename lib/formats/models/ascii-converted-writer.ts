// Writes a HMMER 3 model as HMMER 2 ASCII, as HMMER 3's hmmconvert does: global and multi-hit, with each probability
// turned into a score as it stands, where Plan 7 would have the rows sum to 1.
import { fixed } from '../../base/numbers.js';
import { type Hmmer3Model, MD, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { nodeHeadings } from './ascii-writer.js';
import { CUTOFF_ORDER, markAt, taggedLines } from './layout.js';

const { fround } = Math;

function cells(probabilities: ArrayLike<number>, baselines?: ArrayLike<number>): string {
  return Array.from(probabilities, (probability, at) => {
    const score = Math.floor(0.5 + 1442.695 * Math.log(fround(probability / (baselines?.[at] ?? 1))));
    return ` ${(probability > 0 ? String(score) : '*').padStart(6)}`;
  }).join('');
}

function headerLines(model: Hmmer3Model): string[] {
  const { alphabet, cutoffs } = model.hmmer3;
  const { size, background } = HMMER3_ALPHABETS[alphabet];
  const stay = fround(alphabet === 'amino' ? 350 / 351 : 1000 / 1001);
  const leave = fround(1 - stay);
  return taggedLines([
    ['NAME', model.name],
    ['ACC', model.accession],
    ['DESC', model.description],
    ['LENG', model.length],
    ['ALPH', alphabet === 'amino' ? 'Amino' : 'Nucleic'],
    ['RF', Boolean(model.reference)],
    ['CS', Boolean(model.structure)],
    ['MAP', Boolean(model.map)],
    ...model.commands.map((command): [string, string] => ['COM', ` ${command}`]),
    ['NSEQ', model.sequenceCount || undefined],
    ['DATE', model.date || undefined],
    ...CUTOFF_ORDER.map((name): [string, string | undefined] =>
      [name.toUpperCase(), cutoffs[name] && `${fixed(cutoffs[name].sequence, 1)} ${fixed(cutoffs[name].domain, 1)}`]),
    ['XT', ` ${cells([leave, stay, 0.5, 0.5, leave, stay, leave, stay])}`],
    ['NULT', ` ${cells([stay, leave])}`],
    ['NULE', ` ${cells(background, background.map(() => 1 / size))}`],
  ]);
}

export function formatConvertedModel(model: Hmmer3Model): string {
  const { length, map, hmmer3: { alphabet, match, insert, transitions } } = model;
  const { size, symbols, background } = HMMER3_ALPHABETS[alphabet];
  const lines = [
    'HMMER2.0  [converted from 3.3.2]',
    ...headerLines(model),
    ...nodeHeadings(symbols.slice(0, size)),
    `      ${cells([fround(1 - transitions[MD]), 0, transitions[MD]])}`,
  ];
  for (let node = 1; node <= length; node++) {
    const isLast = node === length;
    const onward = (all: Float32Array, width: number): Float32Array =>
      (isLast ? new Float32Array(width) : all.subarray(node * width, (node + 1) * width));
    const column = map ? ` ${String(map[node - 1]).padStart(5)}` : '';
    const ends = [node === 1 ? transitions[MM] : 0, Number(isLast)];
    lines.push(
      `${String(node).padStart(6)} ${cells(match.subarray((node - 1) * size, node * size), background)}${column}`,
      `     ${markAt(model.reference, node - 1)} ${cells(onward(insert, size), background)}`,
      `     ${markAt(model.structure, node - 1)} ${cells([...onward(transitions, MOVES), ...ends])}`,
    );
  }
  return `${lines.join('\n')}\n//\n`;
}
