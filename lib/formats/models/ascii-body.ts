// The body of a HMMER 2 ASCII model: integer scores, three lines to a node.
import { exp2, SCORE_SCALE } from '../../model/arithmetic.js';
import { type Model, MOVES } from '../../model/model.js';
import { renormalize } from '../../model/renormalize.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { type Header, HIGHEST_SCORE, modelFromHeader } from './ascii-header.js';
import { Fields } from './fields.js';
import { demand } from './validate.js';

const { fround } = Math;

/** 2^score for the usual range of scores, filled as they are met: a library repeats a few thousand. */
const ODDS = new Float64Array(2 * HIGHEST_SCORE + 1);

function odds(score: number): number {
  if (score < -HIGHEST_SCORE) return exp2(Math.trunc(score) / SCORE_SCALE);
  demand(score <= HIGHEST_SCORE, 'a score is too high to stand for a probability');
  const whole = score | 0;
  return ODDS[whole + HIGHEST_SCORE] ||= exp2(whole / SCORE_SCALE);
}

/** Takes the lines from the caption of the transitions to the last node. */
export class Body {
  readonly model: Model;
  protected readonly size: number;
  protected readonly fields = new Fields();
  /** The node being read, from 0. */
  protected node = 0;
  protected readonly reference: string[] = [];
  protected readonly structure: string[] = [];
  /** Negative until the first node; then which of a node's three lines comes next. */
  protected step = -2;
  readonly #header: Header;
  #previousInserts = '';

  constructor(header: Header) {
    this.#header = header;
    this.model = modelFromHeader(header);
    this.size = ALPHABETS[this.model.alphabet].size;
  }

  get isComplete(): boolean {
    return this.node === this.model.length;
  }

  get nodesRead(): number {
    return this.node;
  }

  line(text: string): void {
    const step = this.step++;
    this.fields.start(text);
    if (step < 0) {
      this.takeOpening(step, text);
    } else if (step === 0) {
      if (this.fields.numbers(1, 0)[0] !== this.node + 1) demand(false, `node ${this.node + 1} should start here`);
      this.#storeEmissions(this.model.match);
      this.takeAnnotation();
    } else if (step === 1) {
      this.#takeInserts(text);
    } else {
      this.#takeTransitions();
      this.step = 0;
      this.node++;
    }
  }

  finish(): Model {
    const { model } = this;
    if (this.#header.flag('RF')) model.reference = this.reference.join('');
    if (this.#header.flag('CS')) model.structure = this.structure.join('');
    renormalize(model);
    return model;
  }

  protected takeOpening(step: number, text: string): void {
    if (step === -2) return demand(text.includes('m->m'), 'the captions of the transitions should be here');
    const scores = this.fields.numbers(3, -Infinity);
    this.setBeginDelete(scores[0], scores[2]);
  }

  protected setBeginDelete(otherScore: number, deleteScore: number): void {
    const [other, deleting] = [fround(odds(otherScore)), fround(odds(deleteScore))];
    demand(other + deleting > 0, 'the begin state leads nowhere');
    this.model.beginDelete = fround(deleting / fround(other + deleting));
  }

  /** Takes what follows the match emissions. */
  protected takeAnnotation(): void {
    if (this.model.map) this.model.map[this.node] = this.fields.numbers(1, 0)[0];
  }

  /** Takes the character that opens the line of inserts or of transitions. */
  protected takeMark(marks: string[]): void {
    marks[this.node] = this.fields.word().charAt(0);
  }

  protected emissionScores(): Float64Array {
    return this.fields.numbers(this.size, -Infinity);
  }

  /** The seven moves, the entry and the exit. */
  protected transitionScores(): Float64Array {
    return this.fields.numbers(MOVES + 2, -Infinity);
  }

  #storeEmissions(emissions: Float32Array): void {
    const scores = this.emissionScores();
    const { size, model: { background } } = this;
    const row = this.node * size;
    for (let symbol = 0; symbol < size; symbol++) emissions[row + symbol] = background[symbol] * odds(scores[symbol]);
  }

  #takeInserts(text: string): void {
    const { node, size, model: { insert, length } } = this;
    this.takeMark(this.reference);
    if (node === length - 1) return;
    // Most nodes have the prior's insert emissions, and so the same line.
    if (text === this.#previousInserts) insert.copyWithin(node * size, (node - 1) * size, node * size);
    else this.#storeEmissions(insert);
    this.#previousInserts = text;
  }

  #takeTransitions(): void {
    const { node, model } = this;
    this.takeMark(this.structure);
    const scores = this.transitionScores();
    const moves = node < model.length - 1 ? MOVES : 0;
    for (let move = 0; move < moves; move++) model.transitions[node * MOVES + move] = odds(scores[move]);
    model.entry[node] = odds(scores[MOVES]);
    model.exit[node] = odds(scores[MOVES + 1]);
  }
}
