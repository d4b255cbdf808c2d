// Where a target's domains lie: the drivers of assembly/regions.ts and assembly/clusters.ts.
import type { PosteriorMatrix } from './posterior-matrix.js';
import { SEGMENT_BYTES, type Segments } from './sampler.js';
import type { Workspace } from './workspace.js';

const SCAN_BYTES = 40;
const REGION_WORDS = 3, ENVELOPE_WORDS = 4;

/** Positions count from 1 and include both ends. */
export interface Range {
  from: number;
  to: number;
}

export interface Region extends Range {
  mayHoldSeveral: boolean;
}

/** `expected` is the expected number of domains. The matrix is multihit, over the whole target. */
export function findRegions(space: Workspace, matrix: PosteriorMatrix): { regions: Region[]; expected: number } {
  const { blocks } = matrix;
  const regions: Region[] = [];
  const scan = space.allocateZeros(SCAN_BYTES);
  const list = space.allocate(4 * REGION_WORDS * blocks.rows);
  const { words } = space;
  for (let block = 0; block < blocks.count; block++) {
    matrix.load(block);
    const end = space.kernels.scanRegions(scan, matrix.records, blocks.top(block), blocks.size(block), list) >>> 0;
    for (let at = list / 4; at < end / 4; at += REGION_WORDS) {
      regions.push({ from: words[at], to: words[at + 1], mayHoldSeveral: words[at + 2] === 1 });
    }
  }
  return { regions, expected: space.doubles[scan / 8] };
}

/** Whether two ranges share four fifths of the shorter. */
export function overlapMostly(a: Range, b: Range): boolean {
  return 5 * (Math.min(a.to, b.to) - Math.max(a.from, b.from) + 1) >= 4 * (Math.min(a.to - a.from, b.to - b.from) + 1);
}

/** In order of their starts. They may overlap, but of two that mostly do, only the better supported stays. */
export function findEnvelopes(space: Workspace, { start, end }: Segments, residues: number, nodes: number): Range[] {
  const count = (end - start) / SEGMENT_BYTES;
  const starts = space.allocateZeros(4 * (residues + 1));
  const counts = space.allocateZeros(4 * (Math.max(residues, nodes) + 1));
  const open = space.allocate(16 * count);
  const list = space.allocate(4 * ENVELOPE_WORDS * count);
  const listEnd = space.kernels.clusterSegments(start, end, residues, starts, counts, open, list) >>> 0;
  const { words } = space;
  const envelopes: (Range & { support: number; firstPath: number; isBeaten: boolean })[] = [];
  for (let at = list / 4; at < listEnd / 4; at += ENVELOPE_WORDS) {
    envelopes.push({
      from: words[at], to: words[at + 1], support: words[at + 2], firstPath: words[at + 3], isBeaten: false,
    });
  }
  envelopes.sort((a, b) => a.from - b.from || a.firstPath - b.firstPath);
  envelopes.forEach((earlier, at) => {
    for (let next = at + 1; next < envelopes.length && envelopes[next].from <= earlier.to; next++) {
      const later = envelopes[next];
      if (overlapMostly(earlier, later)) (earlier.support > later.support ? later : earlier).isBeaten = true;
    }
  });
  return envelopes.filter(({ isBeaten }) => !isBeaten).map(({ from, to }) => ({ from, to }));
}
