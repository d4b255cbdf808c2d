// Writes a model as HMMER 2 ASCII.
import { fixed } from '../../base/numbers.js';
import { VERSION } from '../../base/version.js';
import { toScore } from '../../model/arithmetic.js';
import { type Model, MOVES } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { CUTOFF_ORDER, markAt, SPECIAL_ORDER, taggedLines } from './layout.js';

const { fround } = Math;

function field(probability: number, baseline = 1): string {
  return (probability === 0 ? '*' : String(toScore(probability, baseline))).padStart(6);
}

function cells(probabilities: ArrayLike<number>, baselines?: ArrayLike<number>): string {
  let text = '';
  for (let at = 0; at < probabilities.length; at++) text += `${field(probabilities[at], baselines?.[at])} `;
  return text;
}

function headerLines(model: Model): string[] {
  const { background, calibration, nullLoop } = model;
  const cutoffs = CUTOFF_ORDER.map((name): [string, string | undefined] => {
    const cutoff = model.cutoffs[name];
    return [name.toUpperCase(), cutoff && `${fixed(cutoff.sequence, 1)} ${fixed(cutoff.domain, 1)}`];
  });
  return taggedLines([
    ['NAME', model.name],
    ['ACC', model.accession],
    ['DESC', model.description],
    ['LENG', model.length],
    ['ALPH', model.alphabet === 'amino' ? 'Amino' : 'Nucleic'],
    ['RF', Boolean(model.reference)],
    ['CS', Boolean(model.structure)],
    ['MAP', Boolean(model.map)],
    ...model.commands.map((command): [string, string] => ['COM', command]),
    ['NSEQ', model.sequenceCount],
    ['DATE', model.date],
    ['CKSUM', model.checksum],
    ...cutoffs,
    ['XT', ` ${cells(SPECIAL_ORDER.map((move) => model.special[move]))}`],
    ['NULT', `${field(nullLoop)} ${field(fround(1 - nullLoop))}`],
    ['NULE', cells(background, background.map(() => 1 / background.length))],
    ['EVD', calibration && [calibration.mu, calibration.lambda].map((value) => fixed(value, 6).padStart(10)).join(' ')],
  ]);
}

export function nodeHeadings(symbols: string): string[] {
  return [
    `HMM      ${[...symbols].map((symbol) => `  ${symbol}    `).join('')}`,
    '         m->m   m->i   m->d   i->m   i->i   d->m   d->d   b->m   m->e',
  ];
}

const mark = (annotation: string | undefined, node: number): string => `     ${markAt(annotation, node)} `;

export function formatAsciiModel(model: Model): string {
  const { background, beginDelete, map } = model;
  const { size, symbols } = ALPHABETS[model.alphabet];
  const lines = [
    `HMMER2.0  [hmmstream ${VERSION}]`,
    ...headerLines(model),
    ...nodeHeadings(symbols.slice(0, size)),
    `       ${field(fround(1 - beginDelete))} ${field(0)} ${field(beginDelete)}`,
  ];
  for (let node = 0; node < model.length; node++) {
    const row = (all: Float32Array, width: number): Float32Array => all.subarray(node * width, (node + 1) * width);
    const column = map ? String(map[node]).padStart(5) : '';
    lines.push(
      ` ${String(node + 1).padStart(5)} ${cells(row(model.match, size), background)}${column}`,
      mark(model.reference, node) + cells(row(model.insert, size), background),
      mark(model.structure, node) + cells(row(model.transitions, MOVES)) + cells([model.entry[node], model.exit[node]]),
    );
  }
  return `${lines.join('\n')}\n//\n`;
}
