// The nodes of ASCII models, through the parser of lib/formats/models/assembly/nodes.entry.ts.
import type { CoreArrays } from '../../model/hmmer3-parameters.js';
import { MOVES } from '../../model/model.js';
import { instantiate, reserve } from '../../simd/wasm.js';

type Variable = 'BACKGROUND' | 'FREE' | 'node' | 'lines' | 'problem' | 'hasComposition';

interface Kernel extends Record<Variable, { value: number }> {
  begin(symbols: number, nodes: number, mapped: boolean, marks: number): void;
  parse(start: number, end: number): number;
  exponentiate(): void;
}

export interface NodeLayout {
  /** Of the alphabet. */
  size: number;
  length: number;
  hasMap: boolean;
  /** HMMER 2: the null emissions, as the file has them. */
  background?: Float32Array;
  /** HMMER 3: the number of fields after MAP. */
  marks?: number;
}

/** The arrays are views of the parser's memory, and last until it is next used. */
export interface Hmmer2Nodes extends CoreArrays<Float32Array> {
  entry: Float32Array;
  exit: Float32Array;
  map: Int32Array;
  reference: string;
  structure: string;
}

/** Likewise views. */
export interface Hmmer3Nodes {
  costs: CoreArrays<Float64Array>;
  /** Filled in only on request. */
  probabilities: CoreArrays<Float32Array>;
  composition?: Float32Array;
  map: Int32Array;
  marks: string[];
}

/** No less than a node's costs, probabilities, column and marks take. */
const NODE_BYTES = 576;
/** The kernel looks a few bytes past the start of a line or a field. */
const SLACK = 16;

export class NodeParser {
  readonly #kernel = instantiate<Kernel>('nodes');
  #layout: NodeLayout = { size: 0, length: 0, hasMap: false };
  /** The block of text lies past the output, and moves up when a longer model comes. */
  #input = 0;
  #loaded?: Buffer;
  /** The first byte of the output that has not been collected. */
  #collected = 0;

  /** The node that is being read. After the last, it is one more than the model's length. */
  get node(): number {
    return this.#kernel.node.value;
  }

  /** Why the last line that was taken is wrong, if it is. */
  get problem(): string | undefined {
    return [
      undefined,
      'the line has too few numbers',
      'a field is not a number',
      `node ${this.node} should start here`,
      'a score is too high to stand for a probability',
    ][this.#kernel.problem.value];
  }

  begin(layout: NodeLayout): void {
    const kernel = this.#kernel;
    const { size, length, hasMap, background, marks = 0 } = this.#layout = layout;
    this.#collected = kernel.FREE.value;
    const outputEnd = this.#collected + NODE_BYTES * (length + 1);
    if (outputEnd > this.#input) {
      this.#input = outputEnd;
      this.#loaded = undefined;
      reserve(kernel.memory, this.#input);
    }
    if (background) new Float32Array(kernel.memory.buffer, kernel.BACKGROUND.value).set(background);
    kernel.begin(size, length, hasMap, marks);
  }

  /** Takes the lines of nodes from `start` on. Every line of `block` must end with a line feed. */
  parse(block: Buffer, start: number): { end: number; lines: number } {
    const kernel = this.#kernel;
    if (block !== this.#loaded) {
      reserve(kernel.memory, this.#input + block.length + SLACK);
      new Uint8Array(kernel.memory.buffer, this.#input).set(this.#loaded = block);
    }
    const end = kernel.parse(this.#input + start, this.#input + block.length) - this.#input;
    return { end, lines: kernel.lines.value };
  }

  finishHmmer2(): Hmmer2Nodes {
    const { size, length } = this.#layout;
    const [match, insert, transitions, entry, exit] = [size, size, MOVES, 1, 1]
      .map((width) => this.#collect(Float32Array, width * length));
    return {
      match, insert: insert.subarray(0, -size), transitions: transitions.subarray(0, -MOVES), entry, exit,
      map: this.#collect(Int32Array, length), reference: this.#collectMarks(), structure: this.#collectMarks(),
    };
  }

  finishHmmer3(withProbabilities: boolean): Hmmer3Nodes {
    const { size, length, marks = 0 } = this.#layout;
    if (withProbabilities) this.#kernel.exponentiate();
    const counts = [size, size, size, MOVES].map((width, part) => width * [1, length, length + 1, length + 1][part]);
    const [, ...costs] = counts.map((count) => this.#collect(Float64Array, count));
    const [composition, ...probabilities] = counts.map((count) => this.#collect(Float32Array, count));
    const named = <T>([match, insert, transitions]: T[]): CoreArrays<T> => ({ match, insert, transitions });
    return {
      costs: named(costs),
      probabilities: named(probabilities),
      composition: this.#kernel.hasComposition.value ? composition : undefined,
      map: this.#collect(Int32Array, length),
      marks: Array.from({ length: marks }, () => this.#collectMarks()),
    };
  }

  #collect<T extends ArrayBufferView>(View: new (buffer: ArrayBuffer, at: number, n: number) => T, count: number): T {
    const view = new View(this.#kernel.memory.buffer, this.#collected, count);
    this.#collected += view.byteLength;
    return view;
  }

  #collectMarks(): string {
    const { buffer, byteOffset, length } = this.#collect(Uint8Array, this.#layout.length);
    return Buffer.from(buffer, byteOffset, length).toString('latin1');
  }
}
