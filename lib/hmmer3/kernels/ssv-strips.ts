// Finds, for many models at once, the sequences with a high ungapped match. assembly/ssv.ts has the layout.
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { isIntel } from '../../simd/native.js';
import type { MsvScores } from '../scoring/integer-scores.js';
import { type Scratch, withScratch } from './conversions.js';
import { CODES, codeTable } from './striping.js';
import type { Workspace } from './workspace.js';

export interface SsvModel {
  length: number;
  alphabet: Hmmer3Alphabet;
  msvScores(): MsvScores;
}

/** Sequences by their positions in the batch, ascending, and the score of each. */
export interface SsvScores {
  positions: readonly number[];
  scores: readonly number[];
}

export const NO_SCORES: SsvScores = { positions: [], scores: [] };

/** From this score on, the kernel's result may be too low. */
export const HIGHEST_EXACT_SSV = 127;

const ZERO = -128;
/** Two nodes that gain the least bring any score back to zero, and so part one model from the next. */
const SPACER_NODES = 2;
/** By the vectors' bytes: how many fit in the registers, and their rows in the first cache. */
const MOST_VECTORS: Record<number, number> = { 16: 11, 32: 12, 64: 16 };
/** What a row of a strip costs besides its vectors, in vectors. */
const ROW_COST = 2;
const ENTRY_WORDS = 3;

const clamp = (value: number): number => Math.max(ZERO, Math.min(127, value));

function lanesOf(models: readonly SsvModel[], vectors: number): number[] {
  return models.map(({ length }, at) => Math.ceil((length + (at < models.length - 1 ? SPACER_NODES : 0)) / vectors));
}

function cheapestVectors(models: readonly SsvModel[], lanes: number): number {
  const costs = Array.from({ length: MOST_VECTORS[lanes] }, (_, fewer) => {
    const used = lanesOf(models, fewer + 1).reduce((sum, count) => sum + count);
    if (used <= lanes) return fewer + 1 + ROW_COST;
    return fewer + 1 < SPACER_NODES ? Infinity : Math.ceil((1 + used) / lanes) * (fewer + 1 + ROW_COST);
  });
  return 1 + costs.indexOf(Math.min(...costs));
}

interface Strip {
  gains: Int8Array;
  /** By lane: the floor, as the kernel holds scores; and the model, or −1. */
  floors: Int8Array;
  owners: Int32Array;
}

/** Each entry is 256 times a position, plus a score. */
function bestOfEach(entries?: number[]): SsvScores {
  if (!entries) return NO_SCORES;
  const sorted = new Uint32Array(entries).sort();
  const best = { positions: [] as number[], scores: [] as number[] };
  for (let at = 0; at < sorted.length; at++) {
    if (at + 1 < sorted.length && sorted[at + 1] >>> 8 === sorted[at] >>> 8) continue;
    best.positions.push(sorted[at] >>> 8);
    best.scores.push(sorted[at] & 255);
  }
  return best;
}

export class SsvStrips {
  readonly #modelCount: number;
  readonly #lanes: number;
  readonly #vectors: number;
  readonly #strips: Strip[] = [];

  /** A model's match is high if it reaches its floor plus its sequence's rise. */
  constructor(models: readonly SsvModel[], floors: readonly number[], vectorBytes: number) {
    this.#modelCount = models.length;
    this.#lanes = vectorBytes;
    this.#vectors = cheapestVectors(models, vectorBytes);
    withScratch((scratch) => this.#fill(scratch, models, floors));
  }

  get stripCount(): number {
    return this.#strips.length;
  }

  /**
   * For each model, the sequences with a high match. A limit past HIGHEST_EXACT_SSV counts as that. `compares` chooses
   * between two ways of native/ssv.c to the same result.
   */
  run(space: Workspace, rises: Int8Array, compares = isIntel()): SsvScores[] {
    const found = Array<number[] | undefined>(this.#modelCount).fill(undefined);
    const { kernels, sequenceCount: count } = space;
    const lanes = this.#lanes;
    const step = this.#strips.length > 1 ? 4 : 0;
    space.scoped(() => {
      const edgeBytes = step * (space.spanAt(count).start - space.residues) + 8;
      const [edges, risesAt] = [space.allocate(edgeBytes), space.place(rises)];
      const [results, list] = [space.allocate(count * lanes), space.allocate(4 * ENTRY_WORDS * count * lanes)];
      space.bytes.fill(ZERO, edges, edges + 4);
      for (const { gains, floors, owners } of this.#strips) {
        space.scoped(() => {
          const [table, floorsAt] = [space.place(gains), space.place(floors)];
          kernels.ssvStrip(
            table, this.#vectors, space.residues, space.offsets, count, edges, step, results, floorsAt, risesAt,
            Number(compares),
          );
          const end = kernels.listHighLanes(results, lanes, count, floorsAt, space.place(owners), risesAt, list) >>> 0;
          const { words } = space;
          for (let at = list / 4; at < end / 4; at += ENTRY_WORDS) {
            (found[words[at + 1]] ??= []).push(256 * words[at] + words[at + 2]);
          }
        });
      }
    });
    return found.map(bestOfEach);
  }

  #fill(scratch: Scratch, models: readonly SsvModel[], floors: readonly number[]): void {
    const [lanes, vectors] = [this.#lanes, this.#vectors];
    const bytes = CODES * vectors * lanes;
    const gains = scratch.allocate(bytes);
    const counts = lanesOf(models, vectors);
    const emptyStrip = (): Omit<Strip, 'gains'> => {
      scratch.bytes.fill(ZERO, gains, gains + bytes);
      return { floors: new Int8Array(lanes).fill(127), owners: new Int32Array(lanes).fill(-1) };
    };
    const keep = (): unknown => this.#strips.push({ ...strip, gains: new Int8Array(scratch.copy(gains, bytes)) });
    let strip = emptyStrip();
    // With several strips, an empty first lane absorbs whatever the edges hold at the start.
    let lane = lanes - Number(counts.reduce((sum, count) => sum + count) > lanes);
    models.forEach((model, owner) => scratch.scoped(() => {
      const { bias, costs } = model.msvScores();
      const [first, codes] = [scratch.place(costs), scratch.place(codeTable(model.alphabet))];
      for (let node = 0; node < counts[owner] * vectors; node += vectors) {
        if (lane === 0) {
          keep();
          strip = emptyStrip();
          lane = lanes;
        }
        strip.floors[--lane] = clamp(ZERO + Math.min(floors[owner], HIGHEST_EXACT_SSV));
        strip.owners[lane] = owner;
        const count = Math.max(0, Math.min(vectors, model.length - node));
        scratch.kernels.putSsvLane(gains + lane, lanes, vectors, first + node, bias, count, model.length, codes);
      }
    }));
    keep();
  }
}
