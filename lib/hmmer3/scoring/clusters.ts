// Splits a region into envelopes, by single-linkage clustering of the segments of sampled paths.
import { SAMPLED_PATHS, type Segment } from '../kernels/sampler.js';
import type { Range } from './regions.js';

const { max, min } = Math;

/** A cluster counts if this many paths have a segment in it. */
const LEAST_SUPPORT = SAMPLED_PATHS / 4;
/** An end counts if one in this many of those has it. */
const RAREST_END = 50;
const MOST_DIAGONAL_SHIFT = 4;

const lengthOf = ({ from, to }: Range): number => to - from + 1;
const nodesOf = ({ firstNode, lastNode }: Segment): number => lastNode - firstNode + 1;
const isMostOf = (overlap: number, whole: number): boolean => 5 * overlap >= 4 * whole;

function overlapMostly(a: Range, b: Range): boolean {
  return isMostOf(min(a.to, b.to) - max(a.from, b.from) + 1, min(lengthOf(a), lengthOf(b)));
}

/** HMMER 3 counts the overlap of nodes one short, so a segment of under five nodes does not even link to its copy. */
function areLinked(a: Segment, b: Segment): boolean {
  return (Math.abs(a.from - a.firstNode - b.from + b.firstNode) <= MOST_DIAGONAL_SHIFT
    || Math.abs(a.to - a.lastNode - b.to + b.lastNode) <= MOST_DIAGONAL_SHIFT)
  && overlapMostly(a, b)
  && isMostOf(min(a.lastNode, b.lastNode) - max(a.firstNode, b.firstNode), min(nodesOf(a), nodesOf(b)));
}

interface Cluster {
  members: Segment[];
  /** The last residue of any member, and the length of the shortest. */
  reach: number;
  shortest: number;
}

function linksTo({ members, reach, shortest }: Cluster, segment: Segment): boolean {
  if (!isMostOf(reach - segment.from + 1, min(shortest, lengthOf(segment)))) return false;
  for (let at = members.length - 1; at >= 0; at--) if (areLinked(members[at], segment)) return true;
  return false;
}

function merged(a: Cluster, b: Cluster): Cluster {
  const [larger, smaller] = a.members.length >= b.members.length ? [a, b] : [b, a];
  for (const member of smaller.members) larger.members.push(member);
  larger.reach = max(a.reach, b.reach);
  larger.shortest = min(a.shortest, b.shortest);
  return larger;
}

/** Goes from left to right, so that a segment meets only the clusters that reach it. */
function* components(segments: Segment[]): Generator<Segment[]> {
  const open: Cluster[] = [];
  for (const segment of segments.toSorted((a, b) => a.from - b.from)) {
    let own: Cluster = { members: [segment], reach: segment.to, shortest: lengthOf(segment) };
    let kept = 0;
    for (const cluster of open) {
      if (cluster.reach < segment.from) yield cluster.members;
      else if (linksTo(cluster, segment)) own = merged(cluster, own);
      else open[kept++] = cluster;
    }
    open.length = kept;
    open.push(own);
  }
  for (const { members } of open) yield members;
}

/** The lowest or highest value that is common enough; failing that, the lowest of the most frequent. */
function consensus(values: Uint32Array, leastCount: number, side: 'lowest' | 'highest'): number {
  values.sort();
  let common: number | undefined;
  let mode = { value: 0, count: 0 };
  for (let at = 0, end = 0; at < values.length; at = end) {
    while (values[end] === values[at]) end++;
    if (end - at >= leastCount && (side === 'highest' || common === undefined)) common = values[at];
    if (end - at > mode.count) mode = { value: values[at], count: end - at };
  }
  return common ?? mode.value;
}

interface Envelope extends Range {
  support: number;
  firstPath: number;
}

function toEnvelope(members: Segment[]): Envelope | undefined {
  if (members.length < LEAST_SUPPORT) return undefined;
  const paths = new Set(members.map(({ path }) => path));
  if (paths.size < LEAST_SUPPORT) return undefined;
  const end = (name: keyof Segment, side: 'lowest' | 'highest'): number =>
    consensus(new Uint32Array(members.map((member) => member[name])), Math.ceil(paths.size / RAREST_END), side);
  const [from, to] = [end('from', 'lowest'), end('to', 'highest')];
  if (from > to || end('firstNode', 'lowest') > end('lastNode', 'highest')) return undefined;
  return { from, to, support: paths.size, firstPath: min(...paths) };
}

/** In order of their starts. They may overlap, but of two that mostly do, only the better supported stays. */
export function findEnvelopes(segments: Segment[]): Range[] {
  const envelopes = [...components(segments)]
    .flatMap((members) => toEnvelope(members) ?? [])
    .sort((a, b) => a.from - b.from || a.firstPath - b.firstPath);
  const beaten = new Set<Envelope>();
  envelopes.forEach((earlier, at) => {
    for (let next = at + 1; envelopes[next]?.from <= earlier.to; next++) {
      const later = envelopes[next];
      if (overlapMostly(earlier, later)) beaten.add(earlier.support > later.support ? later : earlier);
    }
  });
  return envelopes.filter((envelope) => !beaten.has(envelope)).map(({ from, to }) => ({ from, to }));
}
