// Samples paths through a region, in bounded memory: the driver of assembly/sampling-matrix.ts and sampling-walk.ts.
import { type Flanks, LONGEST_HMMER_TARGET } from '../scoring/length-model.js';
import { seededState } from '../scoring/random.js';
import { Blocks } from './blocks.js';
import { type FloatTables, SAMPLING_LANES, samplingVectors } from './forward-table.js';
import { CODES } from './striping.js';
import type { Span, Workspace } from './workspace.js';

export const SAMPLED_PATHS = 200;

const WALKER_BYTES = 32 + 8 * CODES;
const ROW = 1, RANDOM = 3, PATH = 6;
export const SEGMENT_BYTES = 24;
/** The matrix is held in this many blocks. Past that, the last of them is made again as often as a path needs it. */
const HELD_BLOCKS = 20;

/** The addresses of a list of segments, as assembly/clusters.ts has them. */
export interface Segments {
  start: number;
  end: number;
}

export interface SamplingOptions {
  tables: FloatTables;
  flanks: Flanks;
  seed: number;
  blockBytes: number;
  /** Where each residue's composition score goes: the log of its mean odds under its segments' own compositions. */
  scores: number;
}

/** Returns the blocks of the Forward matrix, and a function that gives the address of one, from the row above it. */
function fillMatrix(space: Workspace, span: Span, options: SamplingOptions): [Blocks, (block: number) => number] {
  const { tables: { sampling, nodes }, flanks: { loop, leave } } = options;
  const [table, vectors] = [sampling.address, samplingVectors(nodes)];
  const width = 8 + 3 * SAMPLING_LANES * vectors;
  const blocks = new Blocks(span.length, 4 * width, options.blockBytes);
  const places = Array.from({ length: Math.min(blocks.count, HELD_BLOCKS) }, () =>
    ({ rows: space.allocate(4 * width * (blocks.rows + 1)), block: -1 }));
  const checkpoints: Float32Array[] = [];

  function addressOf(block: number): number {
    const place = places[Math.min(block, places.length - 1)];
    if (place.block !== block) {
      place.block = block;
      const first = place.rows / 4;
      if (block > 0) space.floats.set(checkpoints[block], first);
      else space.floats.fill(0, first, first + width).set([1, 0, 0, leave], first);
      const [residues, count] = [span.start + blocks.top(block), blocks.size(block)];
      space.kernels.fillSamplingRows(table, nodes, vectors, loop, leave, residues, count, place.rows);
    }
    return place.rows;
  }
  for (let block = 0; block < blocks.count - 1; block++) {
    const last = addressOf(block) / 4 + width * blocks.rows;
    checkpoints[block + 1] = space.floats.slice(last, last + width);
  }
  return [blocks, addressOf];
}

export function samplePaths(space: Workspace, span: Span, options: SamplingOptions): Segments {
  const { tables: { sampling, oddsSums, nodes }, flanks: { loop, leave }, seed } = options;
  const [table, vectors] = [sampling.address, samplingVectors(nodes)];
  const [blocks, addressOf] = fillMatrix(space, span, options);
  const walkers = space.allocateZeros(WALKER_BYTES * SAMPLED_PATHS);
  const ratios = space.allocateZeros(8 * span.length);
  const start = space.allocate(0);
  let end = start;
  const field = (path: number, place: number): number => (walkers + WALKER_BYTES * path) / 4 + place;

  function begin(path: number, random: number): void {
    space.words[field(path, ROW)] = span.length;
    space.words[field(path, RANDOM)] = random;
    space.words[field(path, PATH)] = path;
  }
  function walk(path: number, block: number): void {
    space.reserve(end - start + SEGMENT_BYTES * blocks.rows);
    end = space.kernels.walk(
      walkers + WALKER_BYTES * path, table, vectors, loop, leave, addressOf(block), blocks.top(block),
      oddsSums.address, span.start, ratios, end,
    ) >>> 0;
  }

  if (span.length <= LONGEST_HMMER_TARGET) {
    // Each path goes on with the random numbers where the one before left them.
    for (let path = 0; path < SAMPLED_PATHS; path++) {
      begin(path, path === 0 ? seededState(seed) : space.words[field(path - 1, RANDOM)]);
      for (let block = blocks.count - 1; block >= 0; block--) walk(path, block);
    }
  } else {
    // With numbers of their own, all paths can go through a block while it is there.
    for (let path = 0; path < SAMPLED_PATHS; path++) begin(path, seededState(seed + path));
    for (let block = blocks.count - 1; block >= 0; block--) {
      for (let path = 0; path < SAMPLED_PATHS; path++) walk(path, block);
    }
  }
  space.kernels.scoreRatios(ratios, SAMPLED_PATHS, span.length, options.scores);
  space.allocate(end - start);
  return { start, end };
}
