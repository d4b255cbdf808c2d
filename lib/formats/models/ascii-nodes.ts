// The nodes of ASCII models, through the parser of lib/formats/models/assembly/nodes.entry.ts.
import { type Model, MOVES } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { instantiate, reserve } from '../../simd/wasm.js';

type Variable = 'BACKGROUND' | 'HMMER3_BACKGROUND' | 'FREE' | 'node' | 'lines' | 'problem';

interface Kernel extends Record<Variable, { value: number }> {
  begin(output: number, symbols: number, nodes: number, mapped: boolean, rfField: number, csField: number): void;
  parse(start: number, end: number): number;
}

/** What sets a HMMER 3 model's nodes apart. */
export interface Hmmer3Layout {
  background: Float32Array;
  /** The fields after the match emissions. */
  annotations: readonly string[];
}

/** No less than a node's probabilities, column and marks take. */
const NODE_BYTES = 256;
/** The kernel looks a few bytes past the start of a line. */
const SLACK = 4;

export class NodeParser {
  readonly #kernel = instantiate<Kernel>('nodes');
  readonly #output = this.#kernel.FREE.value;
  /** The block of text lies past the output, and moves up when a longer model comes. */
  #input = 0;
  #loaded?: Buffer;

  get nodesRead(): number {
    return this.#kernel.node.value;
  }

  /** Why the last line that was taken is wrong, if it is. */
  get problem(): string | undefined {
    return [
      undefined,
      'the line has too few numbers',
      'a field is not a number',
      `node ${this.nodesRead + 1} should start here`,
      'a score is too high to stand for a probability',
    ][this.#kernel.problem.value];
  }

  begin({ alphabet, length, background, map }: Model, hmmer3?: Hmmer3Layout): void {
    const kernel = this.#kernel;
    const field = (name: string): number => hmmer3?.annotations.indexOf(name) ?? 0;
    if (this.#output + NODE_BYTES * length > this.#input) {
      this.#input = this.#output + NODE_BYTES * length;
      this.#loaded = undefined;
      reserve(kernel.memory, this.#input);
    }
    new Float32Array(kernel.memory.buffer, kernel.BACKGROUND.value).set(background);
    if (hmmer3) new Float32Array(kernel.memory.buffer, kernel.HMMER3_BACKGROUND.value).set(hmmer3.background);
    kernel.begin(this.#output, ALPHABETS[alphabet].size, length, map !== undefined, field('RF'), field('CS'));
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

  /** Copies the probabilities and the map into the model, and gives the RF and CS characters. */
  finish(model: Model): { reference: string; structure: string } {
    const { length } = model;
    const { size } = ALPHABETS[model.alphabet];
    const { buffer } = this.#kernel.memory;
    let at = this.#output;
    const next = (bytes: number): number => (at += bytes) - bytes;
    const floats = (width: number, rows: number): Float32Array =>
      new Float32Array(buffer, next(4 * width * length), width * rows);
    const marks = (): string => Buffer.from(buffer, next(length), length).toString('latin1');
    model.match.set(floats(size, length));
    model.insert.set(floats(size, length - 1));
    model.transitions.set(floats(MOVES, length - 1));
    model.entry.set(floats(1, length));
    model.exit.set(floats(1, length));
    const columns = new Int32Array(buffer, next(4 * length), length);
    model.map?.set(columns);
    return { reference: marks(), structure: marks() };
  }
}
