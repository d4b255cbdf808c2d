// The readable definition of how sampled segments are clustered, to which tests hold the kernel.
import { overlapMostly, type Range } from '../../kernels/envelopes.js';
import { SAMPLED_PATHS } from '../../kernels/sampler.js';

const { abs, max, min } = Math;

/** A cluster counts if this many paths have a segment in it. */
const LEAST_SUPPORT = SAMPLED_PATHS / 4;
/** An end counts if one in this many of those has it. */
const RAREST_END = 50;
const MOST_DIAGONAL_SHIFT = 4;

/** One pass through the model: the residues and nodes, from 1, of its first and last match state. */
export interface Segment extends Range {
  path: number;
  firstNode: number;
  lastNode: number;
}

/** HMMER 3 counts the overlap of nodes one short, so a segment of under five nodes does not even link to its copy. */
function areLinked(a: Segment, b: Segment): boolean {
  const sharedNodes = min(a.lastNode, b.lastNode) - max(a.firstNode, b.firstNode);
  const shifts = [a.from - a.firstNode - b.from + b.firstNode, a.to - a.lastNode - b.to + b.lastNode];
  return overlapMostly(a, b)
    && 5 * sharedNodes >= 4 * (min(a.lastNode - a.firstNode, b.lastNode - b.firstNode) + 1)
    && shifts.some((shift) => abs(shift) <= MOST_DIAGONAL_SHIFT);
}

/** The widest value that is common enough; failing that, the lowest of the most frequent. */
function consensus(values: number[], leastCount: number, widest: typeof min): number {
  const countOf = (value: number): number => values.filter((other) => other === value).length;
  const common = values.filter((value) => countOf(value) >= leastCount);
  return common.length > 0 ? widest(...common) : values.toSorted((a, b) => countOf(b) - countOf(a) || a - b)[0];
}

/** Every well-supported cluster's envelope, in no order. */
export function clusterEnvelopes(segments: Segment[]): (Range & { support: number })[] {
  const left = new Set(segments);
  const envelopes = [];
  for (const first of left) {
    const members = [first];
    left.delete(first);
    for (const member of members) {
      for (const other of left) if (areLinked(member, other) && left.delete(other)) members.push(other);
    }
    const support = new Set(members.map(({ path }) => path)).size;
    const end = (name: keyof Segment, widest: typeof min): number =>
      consensus(members.map((member) => member[name]), Math.ceil(support / RAREST_END), widest);
    const [from, to] = [end('from', min), end('to', max)];
    const isSound = from <= to && end('firstNode', min) <= end('lastNode', max);
    if (support >= LEAST_SUPPORT && isSound) envelopes.push({ from, to, support });
  }
  return envelopes;
}
