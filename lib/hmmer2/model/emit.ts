// Sequences that a model generates: random ones, and its consensus.
import type { TracedSequence } from '../../alignment/layout.js';
import { HmmstreamError } from '../../base/errors.js';
import { MAX_EMITTED_RESIDUES } from '../../base/limits.js';
import { checkNumber } from '../../base/options.js';
import { DD, DM, II, IM, MD, MI, MM, type Model, MOVES } from '../../model/model.js';
import { renormalize } from '../../model/renormalize.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { clockSeed, Random, SEED_RANGE } from '../../statistics/random.js';
import { withMode } from './modes.js';

const { fround } = Math;

export interface EmitOptions {
  /** Sequences for each model. Default: 10. */
  count?: number;
  /** A 32-bit integer. By default, the time in seconds. */
  seed?: number;
}

export const DEFAULT_EMIT_COUNT = 10;
/** A consensus residue at least this probable is upper case. */
const CONSERVED = { amino: 0.5, nucleic: fround(0.9) };

function tooLong({ name }: Model): HmmstreamError {
  return new HmmstreamError('limit', `the model emits over ${MAX_EMITTED_RESIDUES} residues at a time`, {
    record: name,
  });
}

/** The model as it emits: one whole domain, with no flanks. */
function emittingModel(stored: Model): Model {
  const model = withMode(stored, 's');
  renormalize(model);
  for (let row = 0; row < model.length - 1; row++) {
    const moves = model.transitions.subarray(row * MOVES, (row + 1) * MOVES);
    const matchIsStuck = moves[MM] + moves[MI] + moves[MD] === 0;
    if (!matchIsStuck && (moves[MI] === 0 || moves[IM] > 0)) continue;
    const reason = `${matchIsStuck ? 'match' : 'insert'} state ${row + 1} has no way on to the next node`;
    throw new HmmstreamError('format', reason, { record: model.name });
  }
  return model;
}

/** Spends draws where HMMER 2 does, even on moves that are certain, so that a seed gives the same sequences. */
function* drawSequences(model: Model, count: number, random: Random): Generator<TracedSequence> {
  const { length, transitions } = model;
  const { size, symbols } = ALPHABETS[model.alphabet];
  const certain = Float32Array.of(1, 0);
  const begin = new Float32Array(length + 1);
  begin.set([model.beginDelete, model.entry[0]]);
  const nodes = Array.from({ length }, (_, row) => {
    const moves = transitions.subarray(row * MOVES, (row + 1) * MOVES);
    const emissions = (table: Float32Array): Float32Array => table.subarray(row * size, (row + 1) * size);
    return {
      M: { emissions: emissions(model.match), moves: Float32Array.of(moves[MM], moves[MI], moves[MD], 0), to: 'MID' },
      I: { emissions: emissions(model.insert), moves: moves.subarray(IM, II + 1), to: 'MI' },
      D: { emissions: undefined, moves: moves.subarray(DM, DD + 1), to: 'MD' },
    };
  });

  for (let number = 1; number <= count; number++) {
    let residues = '';
    let states = '';
    random.choose(certain);
    for (let row = 0, state = 'DM'[random.choose(begin)]; ;) {
      const { emissions, moves, to } = nodes[row][state as 'M' | 'I' | 'D'];
      states += state;
      if (emissions) residues += symbols[random.choose(emissions)];
      if (row === length - 1) break;
      if (residues.length > MAX_EMITTED_RESIDUES) throw tooLong(model);
      state = to[random.choose(moves)];
      if (state !== 'I') row++;
    }
    random.choose(certain);
    random.choose(certain);
    const path = { sequenceFrom: 1, sequenceTo: residues.length, modelFrom: 1, modelTo: length, states };
    yield { name: `${model.name}-${number}`, residues, path };
  }
}

/** Returns the function that draws a model's sequences, with their paths. One generator serves all its calls. */
export function createSampler(options: EmitOptions): (model: Model) => Generator<TracedSequence> {
  const { count = DEFAULT_EMIT_COUNT, seed = clockSeed() } = options;
  checkNumber('count', count, { min: 0, whole: true });
  checkNumber('seed', seed, { ...SEED_RANGE, whole: true });
  const random = new Random(seed);
  return (model) => drawSequences(emittingModel(model), count, random);
}

/** The likeliest residue of each match state that half the paths or more visit, and a run of `x` for such an insert. */
export function consensusSequence(stored: Model): string {
  const model = emittingModel(stored);
  const { size, symbols } = ALPHABETS[model.alphabet];
  let residues = '';
  let matched = model.entry[0];
  let deleted = model.beginDelete;
  for (let row = 0; row < model.length; row++) {
    const moves = model.transitions.subarray(row * MOVES, (row + 1) * MOVES);
    const emissions = model.match.subarray(row * size, (row + 1) * size);
    const best = Math.max(...emissions);
    const letter = symbols[emissions.indexOf(best)];
    if (matched >= 0.5) residues += best >= CONSERVED[model.alphabet] ? letter : letter.toLowerCase();
    const inserted = fround(matched * moves[MI]);
    const run = inserted >= 0.5 ? Math.trunc(1 / (1 - moves[II])) : 0;
    if (residues.length + run > MAX_EMITTED_RESIDUES) throw tooLong(model);
    residues += 'x'.repeat(run);
    [matched, deleted] = [
      fround(fround(fround(matched * moves[MM]) + inserted) + fround(deleted * moves[DM])),
      fround(fround(matched * moves[MD]) + fround(deleted * moves[DD])),
    ];
  }
  return residues;
}
