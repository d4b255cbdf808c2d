// The Voronoi weights of Sibbald and Argos (1990): a row's weight is the number of random sequences nearest to it.
import type { Random } from '../../statistics/random.js';
import { PackedRows } from '../../training/packed-rows.js';
import { GAP, isLetter, type Row } from '../../training/rows.js';
import type { Work } from '../../training/work.js';

const SAMPLES_PER_ROW = 50;

/** What a random sequence may hold in a column: the column's letters in order, then a gap if it has one. */
function menuOf(rows: readonly Row[], column: number): number[] {
  const seen = new Set(rows.map(({ cells }) => cells[column]));
  const letters = [...seen].filter(isLetter).sort((a, b) => a - b);
  return seen.has(GAP) || letters.length === 0 ? [...letters, GAP] : letters;
}

/** The row nearest to the sample, which is packed after the rows. A lottery settles ties. */
function nearestRow(packed: PackedRows, radii: readonly number[], random: Random): number | undefined {
  let leader: number | undefined;
  let best = 1;
  let ticket = random.uniform();
  for (let row = 0; row < radii.length; row++) {
    const distance = packed.overlapDistance(row, radii.length);
    if (distance < radii[row]) return row;
    if (distance > best) continue;
    const drawn = random.uniform();
    if (distance < best || drawn > ticket) [leader, best, ticket] = [row, distance, drawn];
  }
  return leader;
}

export function* voronoiWeights(rows: readonly Row[], random: Random): Work<number[]> {
  if (rows.length === 1) return [1];
  const packed = new PackedRows(rows);
  const sample = new Uint8Array(rows[0].cells.length);
  const menus = Array.from(sample, (_, column) => menuOf(rows, column));
  // A sample within half the distance from a row to its nearest neighbour is taken to be that row's.
  const radii: number[] = [];
  for (let row = 0; row < rows.length; row++) {
    const distances = rows.map((_, other) => (other === row ? 1 : packed.overlapDistance(row, other)));
    radii.push(distances.reduce((a, b) => Math.min(a, b)) / 2);
    yield;
  }
  const wins = rows.map(() => 0);
  for (let count = 0; count < SAMPLES_PER_ROW * rows.length; count++) {
    menus.forEach((menu, column) => sample[column] = menu[Math.floor(random.uniform() * menu.length)]);
    packed.set(rows.length, sample);
    const winner = nearestRow(packed, radii, random);
    if (winner !== undefined) wins[winner]++;
    yield;
  }
  return wins;
}
