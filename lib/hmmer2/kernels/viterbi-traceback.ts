// Gathers the domains that assembly/traceback.ts finds as it walks back through the stored rows.
import type { DomainPath } from '../../model/path.js';
import type { ViterbiTable } from './viterbi-table.js';

export interface Walker
  extends Record<'position' | 'sequenceFrom' | 'sequenceTo' | 'modelFrom' | 'modelTo', { value: number }> {
  startWalk(table: number, nodes: number, vectors: number, vectorBytes: number, wide: boolean, length: number): void;
  walk(from: number, rows: number, rowBytes: number, residues: number, letters: number): number;
}

/** The memory that a walk through this many rows needs after the last: for their residues, and a domain's states. */
export const walkBytes = ({ profile }: ViterbiTable, rows: number): number => 2 * rows + profile.length;

export class Traceback {
  /** Last first. Entries and exits are direct: wings are not restored. */
  readonly domains: DomainPath[] = [];
  readonly #walker: Walker;
  readonly #table: ViterbiTable;
  readonly #residues: Uint8Array;
  /** The end of the domain that the walk is in. */
  #states = '';

  constructor(walker: Walker, table: ViterbiTable, tableAddress: number, residues: Uint8Array) {
    this.#walker = walker;
    this.#table = table;
    this.#residues = residues;
    walker.startWalk(tableAddress, table.profile.length, table.vectors, table.vectorBytes, table.wide, residues.length);
  }

  /** The residue that the walk has reached; 0 when it is over. */
  get position(): number {
    return this.#walker.position.value;
  }

  /** Walks back to position `from` or beyond. The rows from there to the present position start at `rows`. */
  walk(memory: Buffer, rows: number, from: number): void {
    const { walk, sequenceFrom, sequenceTo, modelFrom, modelTo } = this.#walker;
    const { rowBytes } = this.#table;
    const count = this.position - from;
    const residues = rows + (count + 1) * rowBytes;
    const end = residues + walkBytes(this.#table, count);
    memory.set(this.#residues.subarray(from, this.position), residues);
    while (this.position > from) {
      this.#states = memory.toString('latin1', walk(from, rows, rowBytes, residues, end), end) + this.#states;
      if (modelFrom.value === 0) continue;
      this.domains.push({
        sequenceFrom: sequenceFrom.value, sequenceTo: sequenceTo.value,
        modelFrom: modelFrom.value, modelTo: modelTo.value, states: this.#states,
      });
      this.#states = '';
    }
  }
}
