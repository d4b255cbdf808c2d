// Follows the Viterbi path backwards through the rows that assembly/viterbi.entry.ts stores.
//
// Rows hold only X and P (see folding.ts); M and I follow from the row before. Ties are broken as HMMER 2 does:
// C and J prefer their loop; E the highest node; M prefers B, then M, I and D; I and D prefer M; B prefers N.
import type { DomainPath } from '../../model/path.js';
import { foldedInsert, foldedMatch } from './folding.js';
import type { ViterbiTable } from './viterbi-table.js';

/** The head of a row, in doubles. */
const N = 0, B = 1, C = 3, E = 4, LAST_C = 5, LAST_J = 6, CARRY = 8;

/** `into` is the choice among M, I and D that feeds the next match state; `inserting`, that between M and I. */
type State = 'C' | 'B' | 'E' | 'M' | 'I' | 'D' | 'into' | 'inserting' | 'done';

export function finalScore(memory: ArrayBuffer, row: number, { folded }: ViterbiTable): number {
  return new Float64Array(memory, row)[C] + folded.profile.special.ct;
}

export class Traceback {
  /** In sequence order once the walk is over. Entries and exits are direct: wings are not restored. */
  readonly domains: DomainPath[] = [];
  /** The residue that the walk has reached; 0 when it is over. */
  position: number;
  readonly #table: ViterbiTable;
  readonly #residues: Uint8Array;
  #state: State = 'C';
  #node = 0;
  /** The value that the states `into`, `inserting` and D have to account for. */
  #value = 0;
  #steps: string[] = [];
  #end = { sequenceTo: 0, modelTo: 0 };
  #heads = new Float64Array();
  #cells: Float64Array | Int32Array = this.#heads;
  /** Where the row of position 0 would be, in doubles. */
  #origin = 0;

  constructor(table: ViterbiTable, residues: Uint8Array) {
    this.#table = table;
    this.#residues = residues;
    this.position = residues.length;
  }

  /** Walks back to position `from` or beyond. The rows from there to the present position start at `address`. */
  walk(memory: ArrayBuffer, address: number, from: number): void {
    this.#heads = new Float64Array(memory);
    this.#cells = this.#table.wide ? this.#heads : new Int32Array(memory);
    this.#origin = (address - from * this.#table.rowBytes) / 8;
    while (this.position > from) this.#step();
    if (this.position === 0) this.domains.sort((a, b) => a.sequenceFrom - b.sequenceFrom);
  }

  #step(): void {
    const { entry, openInsert, openDelete, profile } = this.#table.folded;
    const { position } = this;
    const node = this.#node;
    switch (this.#state) {
      case 'C':
        return this.#move('E', this.#head(position, LAST_C), node);
      case 'B': {
        const isFirst = this.#head(position, N) + profile.special.nb === this.#head(position, B);
        return isFirst ? this.#move('done', 0, 0) : this.#move('E', this.#head(position, LAST_J), node);
      }
      case 'E':
        return this.#openDomain();
      case 'M':
        this.#steps.push('M');
        this.#value = this.#arrival(position - 1, node - 1);
        if (this.#value > this.#head(position - 1, B) + entry[node]) return this.#move('into', position - 1, node - 1);
        return this.#closeDomain();
      case 'into':
        if (this.#match(node) === this.#value) return this.#move('M', position, node);
        return this.#move(this.#insert(node) === this.#value ? 'I' : 'D', position, node);
      case 'I':
        this.#steps.push('I');
        this.#value = this.#cell(position - 1, node, 1);
        return this.#move('inserting', position - 1, node);
      case 'inserting':
        return this.#move(this.#match(node) + openInsert[node] === this.#value ? 'M' : 'I', position, node);
      default:
        if (node === 0) throw new Error('the traceback left the model');
        this.#steps.push('D');
        return this.#move(this.#match(node - 1) + openDelete[node - 1] === this.#value ? 'M' : 'D', position, node - 1);
    }
  }

  #move(state: State, position: number, node: number): void {
    this.#state = state;
    this.position = position;
    this.#node = node;
  }

  #openDomain(): void {
    const { exit } = this.#table.folded;
    const score = this.#head(this.position, E);
    let node = exit.length - 1;
    while (node > 0 && this.#match(node) + exit[node] !== score) node--;
    this.#end = { sequenceTo: this.position, modelTo: node + 1 };
    this.#steps = [];
    this.#move('M', this.position, node);
  }

  #closeDomain(): void {
    const { sequenceTo, modelTo } = this.#end;
    const states = this.#steps.reverse().join('');
    this.domains.push({ sequenceFrom: this.position, sequenceTo, modelFrom: this.#node + 1, modelTo, states });
    this.#move('B', this.position - 1, 0);
  }

  #head(position: number, field: number): number {
    return this.#heads[this.#origin + position * (this.#table.rowBytes >> 3) + field];
  }

  /** A lane of the vector that starts `field` doubles into a row. */
  #lane(position: number, field: number, node: number): number {
    const { wide, vectors, rowBytes } = this.#table;
    const start = this.#origin + position * (rowBytes >> 3) + field;
    return this.#cells[(wide ? start : 2 * start) + Math.floor(node / vectors)];
  }

  /** X for `which` 0, without the carry; P for 1. */
  #cell(position: number, node: number, which: number): number {
    const { vectors, vectorBytes } = this.#table;
    return this.#lane(position, CARRY + (1 + 2 * (node % vectors) + which) * (vectorBytes >> 3), node);
  }

  #arrival(position: number, node: number): number {
    return node < 0 ? -Infinity : Math.max(this.#cell(position, node, 0), this.#lane(position, CARRY, node));
  }

  #symbol(): number {
    return this.#table.folded.profile.alphabet.codes[this.#residues[this.position - 1]];
  }

  #match(node: number): number {
    const { folded } = this.#table;
    const before = this.position - 1;
    const best = Math.max(this.#arrival(before, node - 1), this.#head(before, B) + folded.entry[node]);
    return best + foldedMatch(folded, node, this.#symbol());
  }

  #insert(node: number): number {
    return this.#cell(this.position - 1, node, 1) + foldedInsert(this.#table.folded, node, this.#symbol());
  }
}
