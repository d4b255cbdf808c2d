// The readable definition of optimal accuracy and of sampling, to which tests hold the kernels.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../../model/model.js';
import type { DomainPath } from '../../../model/path.js';
import type { Flanks } from '../length-model.js';
import type { Odds } from '../odds.js';
import type { Segment } from './clusters.js';
import { type Cell, intoDelete, intoInsert, intoMatch, type Posteriors, type Row, sum } from './forward.js';

const { fround, max } = Math;

/** HMMER 3's order for the nodes of a row: by its vectors of four lanes. */
function inGroups(length: number): number[][] {
  const count = max(2, Math.ceil(length / 4));
  return Array.from({ length: count }, (_, group) =>
    [0, 1, 2, 3].map((lane) => lane * count + group).filter((node) => node < length));
}

type Scored = DomainPath & { total: number };
const NO_PATH: Scored = { sequenceFrom: 0, sequenceTo: 0, modelFrom: 0, modelTo: 0, states: '', total: -Infinity };
const firstBest = (paths: Scored[]): Scored => paths.reduce((best, path) => (path.total > best.total ? path : best));

/** The unihit path with the greatest total of posteriors, summed in single precision. */
export function optimalAccuracy({ length, entry, transitions }: Odds, residues: Posteriors[]): Scored {
  type Paths = Record<keyof Cell, Scored>[];
  const via = (row: Paths, node: number, state: keyof Cell, move: number): Scored =>
    (row[node] && transitions[node * MOVES + move] > 0 ? row[node][state] : NO_PATH);
  const extend = (options: Scored[], state: string, gain: number): Scored => {
    const best = firstBest(options);
    return { ...best, states: best.states + state, total: fround(best.total + gain) };
  };
  let above: Paths = [];
  let opening = 0;
  let closed = NO_PATH;
  residues.forEach(({ inN, inJOrC, matches, inserts }, at) => {
    const row: Paths = [];
    for (let node = 0; node < length; node++) {
      const total = entry[node] > 0 ? opening : -Infinity;
      const fresh = { ...NO_PATH, sequenceFrom: at + 1, modelFrom: node + 1, total };
      const onward = [via(above, node - 1, 'M', MM), via(above, node - 1, 'I', IM), via(above, node - 1, 'D', DM)];
      row.push({
        M: { ...extend([...onward, fresh], 'M', matches[node]), sequenceTo: at + 1, modelTo: node + 1 },
        I: extend([via(above, node, 'M', MI), via(above, node, 'I', II)], 'I', inserts[node]),
        D: extend([via(row, node - 1, 'M', MD), via(row, node - 1, 'D', DD)], 'D', 0),
      });
    }
    closed = firstBest([...inGroups(length).flat().reverse().map((node) => row[node].M), extend([closed], '', inJOrC)]);
    opening = fround(opening + inN);
    above = row;
  });
  return closed;
}

/** A segment of a sampled path, with the node at which each of its residues is emitted. */
export type SampledSegment = Omit<Segment, 'path'> & { nodes: number[] };

/** Samples one path backward through the rows of a multihit `forward`, and gives its segments, last first. */
export function samplePath(odds: Odds, rows: Row[], { loop }: Flanks, draw: () => number): SampledSegment[] {
  const choose = (weights: number[]): number => {
    let left = draw() * sum(weights);
    return weights.findIndex((weight) => (left -= weight) < 0);
  };
  const endings = inGroups(odds.length).flatMap((nodes) =>
    (['M', 'D'] as const).flatMap((state) => nodes.map((node) => ({ state, node }))));
  const segments: SampledSegment[] = [];
  let at = rows.length - 1;
  do {
    const flank = segments.length === 0 ? 'C' : 'J';
    while (choose([rows[at - 1][flank] * loop, rows[at].E / 2]) === 0) at--;
    const ending = endings[choose(endings.map(({ state, node }) => rows[at].cells[node][state]))];
    const nodes: number[] = [];
    const to = at;
    for (let state: string = ending.state, { node } = ending; state !== 'B';) {
      if (state !== 'D') nodes.unshift(node);
      if (state === 'D') state = 'MD'[choose(intoDelete(odds, rows[at], node--))];
      else if (state === 'I') state = 'MI'[choose(intoInsert(odds, rows[--at], node))];
      else state = 'BMID'[choose(intoMatch(odds, rows[--at], node--))];
    }
    segments.push({ from: at + 1, to, firstNode: nodes[0] + 1, lastNode: nodes[nodes.length - 1] + 1, nodes });
  } while (choose([rows[at].N, rows[at].J]) === 1);
  return segments;
}
