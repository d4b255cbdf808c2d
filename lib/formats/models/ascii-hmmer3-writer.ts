// Writes a model as HMMER 3 ASCII, in format 3/f or an older one.
import { fixed } from '../../base/numbers.js';
import { VERSION } from '../../base/version.js';
import { type Hmmer3Model, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { CUTOFF_ORDER, markAt, STATISTICS_ORDER, taggedLines } from './layout.js';
import type { HMMER3_MAGIC } from './signature.js';

/** Each letter added to the one before: MAXL came with c, CONS with e and MM with f. */
export type Hmmer3Version = keyof typeof HMMER3_MAGIC;

const ALPHABET_NAMES = { amino: 'amino', dna: 'DNA', rna: 'RNA' };
const MOVE_NAMES = ['m->m', 'm->i', 'm->d', 'i->m', 'i->i', 'd->m', 'd->d'];
const INDENT = ' '.repeat(8);

const CELL_BYTES = 9, DECIMALS = 5;
const [SPACE, MINUS, POINT, ZERO] = Buffer.from(' -.0');
const NEVER = '*'.padStart(CELL_BYTES);
/** Room for the longest row. A cost is at most 104, which takes one byte more than a cell has. */
const rowBytes = Buffer.alloc(20 * (CELL_BYTES + 1));

/** Writes ` %8.5f`, and gives the next place. A float times 100,000 is exact, so a tie shows, and goes to even. */
function putCost(cost: number, start: number): number {
  const scaled = Math.abs(cost) * 10 ** DECIMALS;
  let units = scaled % 2 === 0.5 ? Math.floor(scaled) : Math.round(scaled);
  const end = start + CELL_BYTES + Number(units >= 100 * 10 ** DECIMALS);
  let at = end;
  for (let place = 0; place <= DECIMALS || units > 0; place++, units = Math.floor(units / 10)) {
    if (place === DECIMALS) rowBytes[--at] = POINT;
    rowBytes[--at] = ZERO + units % 10;
  }
  if (cost < 0) rowBytes[--at] = MINUS;
  while (at > start) rowBytes[--at] = SPACE;
  return end;
}

/** HMMER 3 takes the logarithm in single precision. */
function cells(probabilities: Float32Array): string {
  let end = 0;
  for (const probability of probabilities) {
    end = probability > 0 ? putCost(-Math.fround(Math.log(probability)), end) : end + rowBytes.write(NEVER, end);
  }
  return rowBytes.toString('latin1', 0, end);
}

function headerLines(model: Hmmer3Model, version: Hmmer3Version): string[] {
  const { alphabet, cutoffs, effectiveCount, statistics } = model.hmmer3;
  const cutoffTags = CUTOFF_ORDER.map((name): [string, string | undefined] => {
    const { sequence, domain } = cutoffs[name] ?? {};
    const values = (alphabet === 'amino' ? [sequence, domain] : [sequence]).filter((value) => value !== undefined);
    return [name.toUpperCase(), values.map((value) => fixed(value, 2)).join(' ') || undefined];
  });
  const tags = taggedLines([
    ['NAME', model.name],
    ['ACC', model.accession],
    ['DESC', model.description],
    ['LENG', model.length],
    ['MAXL', version >= 'c' ? model.hmmer3.maxLength : undefined],
    ['ALPH', ALPHABET_NAMES[alphabet]],
    ['RF', Boolean(model.reference)],
    ['MM', version >= 'f' ? Boolean(model.hmmer3.mask) : undefined],
    ['CONS', version >= 'e' || undefined],
    ['CS', Boolean(model.structure)],
    ['MAP', Boolean(model.map)],
    ['DATE', model.date || undefined],
    ...model.commands.map((command, index): [string, string] => ['COM', `[${index + 1}] ${command}`]),
    ['NSEQ', model.sequenceCount > 0 ? model.sequenceCount : undefined],
    ['EFFN', effectiveCount === undefined ? undefined : fixed(effectiveCount, 6)],
    ['CKSUM', model.hmmer3.checksum],
    ...cutoffTags,
  ]);
  if (!statistics) return tags;
  if (version === 'a') {
    const numbers = { VLAMBDA: statistics.msv.lambda, VMU: statistics.msv.mu, FTAU: statistics.forward.mu };
    return tags.concat(Object.entries(numbers)
      .map(([tag, value]) => `STATS LOCAL ${tag.padStart(11)} ${fixed(value, 6)}`));
  }
  return tags.concat(STATISTICS_ORDER.map((kind) => {
    const { mu, lambda } = statistics[kind];
    return `STATS LOCAL ${kind.toUpperCase().padEnd(8)} ${fixed(mu, 4).padStart(8)} ${fixed(lambda, 5).padStart(8)}`;
  }));
}

export function formatHmmer3Model(model: Hmmer3Model, version: Hmmer3Version = 'f'): string {
  const { alphabet, match, insert, transitions, composition, consensus, mask } = model.hmmer3;
  const { size, symbols } = HMMER3_ALPHABETS[alphabet];
  const row = (all: Float32Array, index: number, width: number): string =>
    cells(all.subarray(index * width, (index + 1) * width));
  const lines = [
    `HMMER3/${version} [hmmstream ${VERSION}${version === 'f' ? '' : '; reverse compatibility mode'}]`,
    ...headerLines(model, version),
    `HMM     ${[...symbols.slice(0, size)].map((symbol) => `     ${symbol}   `).join('')}`,
    `       ${MOVE_NAMES.map((name) => name.padStart(9)).join('')}`,
  ];
  const annotations = [
    ...version >= 'e' ? [consensus] : [], model.reference, ...version >= 'f' ? [mask] : [], model.structure,
  ];
  if (composition) lines.push(`  COMPO ${cells(composition)}`);
  for (let node = 0; node <= model.length; node++) {
    if (node > 0) {
      const marks = annotations.map((text) => markAt(text, node - 1));
      const column = String(model.map?.[node - 1] ?? '-').padStart(6);
      lines.push(` ${String(node).padStart(6)} ${row(match, node - 1, size)} ${column} ${marks.join(' ')}`);
    }
    lines.push(INDENT + row(insert, node, size), INDENT + row(transitions, node, MOVES));
  }
  return `${lines.join('\n')}\n//\n`;
}
