// Weighs and counts packed paths: the driver of assembly/path-counts.entry.ts.
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { type Kernel, KernelMemory, type KernelModule } from '../../simd/kernel-memory.js';
import { instantiate } from '../../simd/wasm.js';
import { emptyNodes, type Nodes } from './counts.js';
import { type PackedPath, SYMBOL_MASK } from './packed-paths.js';

type Kernels = Record<'survey' | 'putShares' | 'meanShare' | 'countRow', Kernel> & KernelModule;

const { size: SIZE, members } = HMMER3_ALPHABETS.amino;
const MEMBER_BITS = new Uint32Array(SYMBOL_MASK + 1).map((_, symbol) =>
  (members[symbol] ?? []).reduce((bits, member) => bits | 1 << member, 0));

let kept: Kernels | undefined;

/** Survey every row before asking for a share. It is good until the thread makes another. */
export class PathCounter {
  readonly #kernels = kept ??= instantiate<Kernels>('path-counts');
  readonly #memory = new KernelMemory(this.#kernels);
  readonly #members = this.#memory.place(MEMBER_BITS);
  readonly #counts: Nodes;
  readonly #at: Record<'tallies' | 'widths' | 'shares' | 'match' | 'insert' | 'transitions' | 'steps', number>;
  #hasShares = false;

  constructor(private readonly nodes: number) {
    const memory = this.#memory;
    const { match, insert, transitions } = this.#counts = emptyNodes('amino', nodes);
    this.#at = {
      tallies: memory.allocateZeros(4 * SIZE * nodes), widths: memory.allocateZeros(4 * (nodes + 1)),
      shares: memory.allocate(8 * SIZE * nodes), match: memory.place(match), insert: memory.place(insert),
      transitions: memory.place(transitions), steps: memory.allocate(0),
    };
  }

  /** Returns the number of the row's residues. */
  survey({ modelFrom, steps }: PackedPath): number {
    const { steps: start, tallies, widths } = this.#at;
    return this.#kernels.survey(start, this.#load(steps), modelFrom - 1, this.#members, tallies, widths);
  }

  /** The longest insert after each node, from 0. */
  get widths(): Uint32Array {
    return new Uint32Array(this.#memory.copy(this.#at.widths, 4 * (this.nodes + 1)));
  }

  /** The row's position-based weight, before it is scaled. */
  meanShare({ modelFrom, steps }: PackedPath): number {
    const { steps: start, tallies, shares } = this.#at;
    if (!this.#hasShares) this.#kernels.putShares(shares, tallies, this.nodes);
    this.#hasShares = true;
    return this.#kernels.meanShare(start, this.#load(steps), modelFrom - 1, shares);
  }

  count({ modelFrom, steps }: PackedPath, isWhole: boolean, weight: number): void {
    const { steps: start, match, insert, transitions } = this.#at;
    this.#kernels.countRow(
      start, this.#load(steps), modelFrom - 1, this.#members, match, insert, transitions, this.nodes, Number(isWhole),
      weight,
    );
  }

  get counts(): Nodes {
    for (const name of ['match', 'insert', 'transitions'] as const) {
      const first = this.#at[name] / 4;
      this.#counts[name].set(this.#memory.floats.subarray(first, first + this.#counts[name].length));
    }
    return this.#counts;
  }

  /** Returns the address of their end. */
  #load(steps: Uint8Array): number {
    this.#memory.reserve(steps.length);
    this.#memory.bytes.set(steps, this.#at.steps);
    return this.#at.steps + steps.length;
  }
}
