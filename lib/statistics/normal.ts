// Standard normal deviates by method FL of Ahrens and Dieter (1973), with the paper's tables for 32 intervals.
import type { Random } from './random.js';

/** The paper's a: the edges of intervals of equal probability. The last one starts the tail. */
const EDGES = [
  0, 0.03917609, 0.07841241, 0.11777, 0.1573107, 0.1970991, 0.2372021, 0.2776904, 0.3186394, 0.36013, 0.4022501,
  0.4450965, 0.4887764, 0.5334097, 0.5791322, 0.626099, 0.6744898, 0.7245144, 0.7764218, 0.8305109, 0.8871466,
  0.9467818, 1.00999, 1.077516, 1.150349, 1.229859, 1.318011, 1.417797, 1.534121, 1.67594, 1.862732, 2.153875,
];
/** Its t and h: past the threshold, an interval's offset follows from the slope without a trial. */
const THRESHOLDS = [
  0.0007673828, 0.00230687, 0.003860618, 0.005438454, 0.0070507, 0.008708396, 0.01042357, 0.01220953, 0.01408125,
  0.01605579, 0.0181529, 0.02039573, 0.02281177, 0.02543407, 0.02830296, 0.03146822, 0.03499233, 0.03895483,
  0.04345878, 0.04864035, 0.05468334, 0.06184222, 0.07047983, 0.08113195, 0.09462444, 0.1123001, 0.136498, 0.1716886,
  0.2276241, 0.330498, 0.5847031,
];
const SLOPES = [
  0.03920617, 0.03932705, 0.03951, 0.03975703, 0.04007093, 0.04045533, 0.04091481, 0.04145507, 0.04208311, 0.04280748,
  0.04363863, 0.04458932, 0.04567523, 0.04691571, 0.04833487, 0.04996298, 0.05183859, 0.05401138, 0.05654656,
  0.0595313, 0.06308489, 0.06737503, 0.07264544, 0.07926471, 0.08781922, 0.09930398, 0.11556, 0.1404344, 0.1836142,
  0.2790016, 0.7010474,
];
/** Its d, from the sixth: the widths of the tail's intervals, each half as likely as the one before. */
const TAIL_WIDTHS = [
  0.2636843, 0.2425085, 0.2255674, 0.2116342, 0.1999243, 0.1899108, 0.1812252, 0.1736014, 0.1668419, 0.1607967,
  0.1553497, 0.1504094, 0.1459026, 0.14177, 0.1379632, 0.1344418, 0.1311722, 0.128126, 0.1252791, 0.1226109,
  0.1201036, 0.1177417, 0.1155119, 0.1134023, 0.1114027, 0.1095039,
];
const INTERVALS = 32;

/** Forsythe's comparison test, which accepts an offset from `base` with the probability that the density calls for. */
function accepts(random: Random, base: number, offset: number, firstUniform: number): boolean {
  let bound = (offset / 2 + base) * offset;
  for (let uniform = firstUniform; uniform <= bound; uniform = random.uniform()) {
    bound = random.uniform();
    if (uniform < bound) return false;
  }
  return true;
}

function fromCentre(random: Random, interval: number, fraction: number): number {
  const base = EDGES[interval];
  for (let uniform = fraction; ; uniform = random.uniform()) {
    if (uniform > THRESHOLDS[interval]) return base + (uniform - THRESHOLDS[interval]) * SLOPES[interval];
    const offset = random.uniform() * (EDGES[interval + 1] - base);
    if (accepts(random, base, offset, uniform)) return base + offset;
  }
}

/** Undefined if `fraction` points past the table. */
function fromTail(random: Random, fraction: number): number | undefined {
  let base = EDGES[INTERVALS - 1];
  let doubled = 2 * fraction;
  for (const width of TAIL_WIDTHS) {
    if (doubled >= 1) {
      let offset = (doubled - 1) * width;
      while (!accepts(random, base, offset, random.uniform())) offset = random.uniform() * width;
      return base + offset;
    }
    base += width;
    doubled *= 2;
  }
  return undefined;
}

export function standardNormal(random: Random): number {
  const uniform = random.uniform();
  const negative = uniform > 0.5;
  const position = INTERVALS * (2 * uniform - Number(negative));
  const whole = Math.min(Math.floor(position), INTERVALS - 1);
  const magnitude = whole === 0 ? fromTail(random, position) : fromCentre(random, whole - 1, position - whole);
  if (magnitude === undefined) return standardNormal(random);
  return negative ? -magnitude : magnitude;
}
