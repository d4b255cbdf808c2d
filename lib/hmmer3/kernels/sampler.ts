// Samples paths through a region, in bounded memory: the driver of assembly/sampling-matrix.ts and sampling-walk.ts.
import { type Flanks, LONGEST_HMMER_TARGET } from '../scoring/length-model.js';
import { seededState } from '../scoring/random.js';
import { Blocks } from './blocks.js';
import { type FloatTables, SAMPLING_LANES, samplingVectors } from './forward-table.js';
import { CODES } from './striping.js';
import type { Span, Workspace } from './workspace.js';

export const SAMPLED_PATHS = 200;

const WALKER_BYTES = 32 + 8 * CODES;
const STATE = 0, ROW = 1, RANDOM = 3, PATH = 6;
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
  /**
   * Where each residue's composition score goes: the log of its mean odds under its segments' own compositions.
   * With 0 there are none.
   */
  scores: number;
}

/** A block of the Forward matrix: the addresses of the row above it, and of its memo. */
interface Place {
  rows: number;
  memo: number;
  block: number;
}

class Sampler {
  readonly #blocks: Blocks;
  readonly #vectors: number;
  readonly #width: number;
  readonly #places: Place[] = [];
  readonly #checkpoints: Float32Array[] = [];
  readonly #walkers: number;
  readonly #ratios: number;
  readonly #oddsSums: number;
  readonly #segments: Segments;

  constructor(
    private readonly space: Workspace, private readonly span: Span, private readonly options: SamplingOptions,
  ) {
    const { tables, scores, blockBytes } = options;
    this.#vectors = samplingVectors(tables.nodes);
    const width = this.#width = 8 + 3 * SAMPLING_LANES * this.#vectors;
    const memoWidth = 2 + tables.nodes;
    const { rows, count } = this.#blocks = new Blocks(span.length, 4 * (width + memoWidth), blockBytes);
    for (let place = 0; place < Math.min(count, HELD_BLOCKS); place++) {
      const address = space.allocate(4 * width * (rows + 1));
      this.#places.push({ rows: address, memo: space.allocate(4 * memoWidth * rows), block: -1 });
    }
    for (let block = 0; block < count - 1; block++) {
      const last = this.#load(block).rows / 4 + width * rows;
      this.#checkpoints[block + 1] = space.floats.slice(last, last + width);
    }
    this.#walkers = space.allocateZeros(WALKER_BYTES * (span.length > LONGEST_HMMER_TARGET ? SAMPLED_PATHS : 1));
    this.#ratios = scores && space.allocateZeros(8 * span.length);
    this.#oddsSums = scores && tables.oddsSums.address;
    const start = space.allocate(0);
    this.#segments = { start, end: start };
  }

  run(): Segments {
    const { space, span, options: { scores } } = this;
    if (span.length > LONGEST_HMMER_TARGET) this.#walkTogether();
    else if (this.#blocks.count > 1) this.#walkInTurn();
    else this.#walkInOneBlock();
    if (scores) space.kernels.scoreRatios(this.#ratios, SAMPLED_PATHS, span.length, scores);
    space.allocate(this.#segments.end - this.#segments.start);
    return this.#segments;
  }

  #walkInOneBlock(): void {
    const { space, span, options: { tables, flanks, seed } } = this;
    const { rows, memo } = this.#load(0);
    const [walker, segments] = [this.#walkers, this.#segments];
    space.words[walker / 4 + RANDOM] = seededState(seed);
    while (space.words[walker / 4 + PATH] < SAMPLED_PATHS) {
      const limit = segments.end + SEGMENT_BYTES * (span.length + 8 * SAMPLED_PATHS);
      space.reserve(limit - segments.start);
      segments.end = space.kernels.walkPaths(
        walker, tables.sampling.address, tables.nodes, this.#vectors, flanks.loop, flanks.leave, rows, memo,
        span.length, this.#oddsSums, span.start, this.#ratios, segments.end, limit, SAMPLED_PATHS,
      ) >>> 0;
    }
  }

  /** Each path goes on with the random numbers where the one before left them. */
  #walkInTurn(): void {
    this.space.words[this.#walkers / 4 + RANDOM] = seededState(this.options.seed);
    for (let path = 0; path < SAMPLED_PATHS; path++) {
      this.#begin(this.#walkers, path);
      for (let block = this.#blocks.count - 1; block >= 0; block--) this.#walk(this.#walkers, block);
    }
  }

  /** With numbers of their own, all paths can go through a block while it is there. */
  #walkTogether(): void {
    const walkers = Array.from({ length: SAMPLED_PATHS }, (_, path) => this.#walkers + WALKER_BYTES * path);
    walkers.forEach((walker, path) => {
      this.space.words[walker / 4 + RANDOM] = seededState(this.options.seed + path);
      this.#begin(walker, path);
    });
    for (let block = this.#blocks.count - 1; block >= 0; block--) {
      for (const walker of walkers) this.#walk(walker, block);
    }
  }

  #begin(walker: number, path: number): void {
    const { words } = this.space;
    words[walker / 4 + STATE] = 0;
    words[walker / 4 + ROW] = this.span.length;
    words[walker / 4 + PATH] = path;
  }

  #walk(walker: number, block: number): void {
    const { space, span, options: { tables, flanks } } = this;
    const [blocks, segments] = [this.#blocks, this.#segments];
    const { rows, memo } = this.#load(block);
    space.reserve(segments.end - segments.start + SEGMENT_BYTES * blocks.rows);
    segments.end = space.kernels.walk(
      walker, tables.sampling.address, tables.nodes, this.#vectors, flanks.loop, flanks.leave, rows, memo,
      blocks.top(block), blocks.size(block), this.#oddsSums, span.start, this.#ratios, segments.end,
    ) >>> 0;
  }

  #load(block: number): Place {
    const place = this.#places[Math.min(block, this.#places.length - 1)];
    if (place.block === block) return place;
    const { space: { floats, kernels }, span } = this;
    const { tables: { sampling, nodes }, flanks: { loop, leave } } = this.options;
    const first = place.rows / 4;
    if (block > 0) floats.set(this.#checkpoints[block], first);
    else floats.fill(0, first, first + this.#width).set([1, 0, 0, leave], first);
    const [residues, count] = [span.start + this.#blocks.top(block), this.#blocks.size(block)];
    kernels.fillSamplingRows(sampling.address, nodes, this.#vectors, loop, leave, residues, count, place.rows);
    kernels.startMemo(place.memo, place.rows, count, nodes, this.#vectors, loop);
    place.block = block;
    return place;
  }
}

export function samplePaths(space: Workspace, span: Span, options: SamplingOptions): Segments {
  return new Sampler(space, span, options).run();
}
