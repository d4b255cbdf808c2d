// Sequences drawn from a model: from its core, or from a profile with flanks and repeats (Eddy 2008). Draws are spent
// where HMMER 3 spends them, even on moves that are certain, so that a seed gives the same sequences.
import type { TracedSequence } from '../../alignment/layout.js';
import { HmmstreamError } from '../../base/errors.js';
import { MAX_EMITTED_RESIDUES } from '../../base/limits.js';
import { DM, type Hmmer3Model, IM, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { createProfile } from '../scoring/profile.js';

const { fround } = Math;

export interface ProfileShape {
  /** Whether a domain may start and end at any node, and whether there may be several. */
  isLocal: boolean;
  isMultihit: boolean;
  /** The mean number of residues outside the domains. */
  length: number;
}

type State = 'M' | 'I' | 'D';

/** Where each state's moves start in a node's row, and the states that they lead to. */
const EXITS = { M: [MM, 'MID'], I: [IM, 'MI'], D: [DM, 'MD'] } as const;

export class Emitter {
  readonly #model: Hmmer3Model;
  readonly #draw: () => number;
  #entries?: Float32Array;
  #residues = '';
  #states = '';

  constructor(model: Hmmer3Model, draw: () => number) {
    this.#model = model;
    this.#draw = draw;
  }

  coreSample(): Pick<TracedSequence, 'residues' | 'path'> {
    const { length } = this.#model;
    this.#residues = this.#states = '';
    this.#walk(0, length + 1);
    const [residues, states] = [this.#residues, this.#states];
    return { residues, path: { sequenceFrom: 1, sequenceTo: residues.length, modelFrom: 1, modelTo: length, states } };
  }

  profileSample({ isLocal, isMultihit, length }: ProfileShape): Pick<TracedSequence, 'residues'> {
    const flanks = isMultihit ? 3 : 2;
    const leave = fround(flanks / (length + flanks));
    const moves = Float32Array.of(1 - leave, leave).map((chance) => Math.exp(fround(Math.log(chance))));
    const { background } = HMMER3_ALPHABETS[this.#model.hmmer3.alphabet];
    const flank = (): void => {
      while (this.#choose(moves) === 0) this.#emit(background, 0);
    };
    this.#residues = '';
    flank();
    for (let hasMore = true; hasMore; flank()) {
      this.#states = '';
      if (isLocal) this.#localDomain();
      else this.#walk(0, this.#model.length, true);
      hasMore = this.#choose(isMultihit ? [0.5, 0.5] : [0, 1]) === 0;
    }
    return { residues: this.#residues };
  }

  #localDomain(): void {
    const { length, hmmer3 } = this.#model;
    this.#entries ??= createProfile(hmmer3).entry.map((score, node) => Math.exp(score) * (length - node));
    const first = 1 + this.#choose(this.#entries);
    const last = first + Math.floor(this.#draw() * (length - first + 1));
    this.#emit(hmmer3.match, first - 1);
    this.#walk(first, last);
  }

  /** From the match state of `node` to a match or delete state of `last`. A profile has no first delete state. */
  #walk(node: number, last: number, skipsFirstDelete = false): void {
    const { length, hmmer3: { match, insert, transitions } } = this.#model;
    for (let state: State = 'M'; node < last;) {
      const [move, targets]: typeof EXITS[State] = EXITS[state];
      state = targets[this.#choose(transitions, node * MOVES + move, targets.length)] as State;
      if (state !== 'I') node += skipsFirstDelete && node === 0 && state === 'D' ? 2 : 1;
      if (node > length) return;
      this.#states += state;
      if (state === 'M') this.#emit(match, node - 1);
      if (state === 'I') this.#emit(insert, node);
    }
  }

  #emit(emissions: Float32Array, row: number): void {
    const { name, hmmer3: { alphabet } } = this.#model;
    const { size, symbols } = HMMER3_ALPHABETS[alphabet];
    this.#residues += symbols[this.#choose(emissions, row * size, size)];
    if (this.#residues.length <= MAX_EMITTED_RESIDUES) return;
    const reason = `the model emits over ${MAX_EMITTED_RESIDUES} residues at a time`;
    throw new HmmstreamError('limit', reason, { record: name });
  }

  #choose(weights: ArrayLike<number>, from = 0, count = weights.length): number {
    const draw = this.#draw();
    let total = 0;
    for (let option = 0; option < count; option++) total += weights[from + option];
    for (let option = 0, sum = 0; option < count; option++) {
      if (draw < (sum += weights[from + option]) / total) return option;
    }
    throw new HmmstreamError('format', 'a state leads nowhere, or emits nothing', { record: this.#model.name });
  }
}
