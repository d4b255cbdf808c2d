// A HMMER 3 model as the global, multi-hit Plan 7 model that `hmmconvert -2` makes of it.
// Every number goes through a HMMER 2 score, as it would in that file, and starts from its cost in a HMMER 3 text
// file. So a model has the same view whether it was just built, or read from text or from a pressed library.
import { fixed } from '../base/numbers.js';
import { HMMER3_ALPHABETS } from '../sequences/hmmer3-alphabets.js';
import { exp2, normalize, SCORE_SCALE } from './arithmetic.js';
import type { CoreArrays, Hmmer3Parameters } from './hmmer3-parameters.js';
import { allocateNodes, type Hmmer3Model, MD, MM, type Model, MOVES, withOptionalAnnotation } from './model.js';
import { renormalizeExceptEmissions } from './renormalize.js';

const { fround } = Math;

/** The one engine that models are read for. */
export type ServedEngine = 'hmmer2' | 'hmmer3';

/** A HMMER 3 model without its probabilities. */
export type Hmmer3Description = Omit<Hmmer3Model, 'hmmer3'>
  & { hmmer3: Pick<Hmmer3Parameters, 'alphabet' | 'cutoffs'> };

export const PLAN7_FIELDS = [
  'match', 'insert', 'transitions', 'entry', 'exit', 'beginDelete', 'special', 'background', 'nullLoop',
] as const;
type Plan7Fields = Pick<Model, typeof PLAN7_FIELDS[number]>;

/** The mean lengths of HMMER 3's null models. */
const MEAN_LENGTHS = { amino: 350, nucleic: 1000 };
/** A text file gives a cost five decimals. */
const COST_SCALE = 100_000;

/** The odds of the scores from −LOWEST_KEPT up, filled in as they are met: a library repeats a few thousand. */
const LOWEST_KEPT = 20_000;
let keptOdds: Float64Array | undefined;

/** The probability that comes back from a HMMER 2 score against `baseline`, when that is read against `saved`. */
function throughScore(probability: number, baseline = 1, saved = baseline): number {
  const score = Math.floor(0.5 + 1442.695 * Math.log(fround(probability / baseline)));
  if (score < -LOWEST_KEPT) return fround(saved * exp2(score / SCORE_SCALE));
  keptOdds ??= new Float64Array(2 * LOWEST_KEPT);
  return fround(saved * (keptOdds[score + LOWEST_KEPT] ||= exp2(score / SCORE_SCALE)));
}

const probabilityOf = (cost: number): number => fround(Math.exp(-cost));

/** Converts rows as wide as `baselines`. Most inserts repeat those of the node before. */
function convertRows(costs: Float64Array, output: Float32Array, baselines: Float32Array, saved = baselines): void {
  const width = baselines.length;
  for (let row = 0; row < costs.length; row += width) {
    for (let column = 0, at = row; column < width; column++, at++) {
      output[at] = row > 0 && costs[at] === costs[at - width]
        ? output[at - width]
        : throughScore(probabilityOf(costs[at]), baselines[column], saved[column]);
    }
  }
}

const plan7Alphabet = ({ hmmer3 }: Hmmer3Description): Model['alphabet'] =>
  (hmmer3.alphabet === 'amino' ? 'amino' : 'nucleic');

function plan7Fields(source: Hmmer3Description, costs: CoreArrays<Float64Array>): Plan7Fields {
  const { length } = source;
  const alphabet = plan7Alphabet(source);
  const { size, background: exact } = HMMER3_ALPHABETS[source.hmmer3.alphabet];
  const background = exact.map((probability) => throughScore(probability, fround(1 / size)));
  const nodes = allocateNodes(alphabet, length);
  convertRows(costs.match, nodes.match, exact, background);
  convertRows(costs.insert.subarray(size, -size), nodes.insert, exact, background);
  convertRows(costs.transitions.subarray(MOVES, -MOVES), nodes.transitions, new Float32Array(MOVES).fill(1));
  for (let row = 0; row < length * size; row += size) {
    normalize(nodes.match, row, row + size);
    if (row > 0) normalize(nodes.insert, row - size, row);
  }

  const [toMatch, toDelete] = [MM, MD].map((move) => probabilityOf(costs.transitions[move]));
  const [other, deleting] = [throughScore(Math.max(0, fround(1 - toDelete))), throughScore(toDelete)];
  nodes.entry[0] = throughScore(toMatch);
  nodes.exit[length - 1] = 1;
  const loop = fround(MEAN_LENGTHS[alphabet] / (MEAN_LENGTHS[alphabet] + 1));
  const [stay, leave, half] = [loop, fround(1 - loop), 0.5].map((probability) => throughScore(probability));
  const fields = {
    ...nodes,
    beginDelete: fround(deleting / fround(other + deleting)),
    special: { nb: leave, nn: stay, ec: half, ej: half, ct: leave, cc: stay, jb: leave, jj: stay },
    background,
    nullLoop: fround(stay / fround(stay + leave)),
  };
  renormalizeExceptEmissions(fields);
  return fields;
}

/** What follows the probabilities in a model. HMMER 2's files give a cutoff one decimal. */
function annotationOf(source: Hmmer3Description): Omit<Model, keyof Plan7Fields | 'name' | 'alphabet' | 'length'> {
  const { commands, sequenceCount, date } = source;
  const rounded = (bits: number): number => fround(Number(fixed(bits, 1)));
  const cutoffs = Object.fromEntries(Object.entries(source.hmmer3.cutoffs)
    .map(([name, { sequence, domain }]) => [name, { sequence: rounded(sequence), domain: rounded(domain) }]));
  const annotation = withOptionalAnnotation({ cutoffs, commands, sequenceCount, date, checksum: 0 }, source);
  return { ...annotation, origin: 'hmmer3' };
}

/** The Plan 7 model alone, from the costs (−ln p) of a text file. */
export function plan7Model(source: Hmmer3Description, costs: CoreArrays<Float64Array>): Model {
  const { name, length } = source;
  return { name, alphabet: plan7Alphabet(source), length, ...plan7Fields(source, costs), ...annotationOf(source) };
}

function costsOf({ match, insert, transitions }: CoreArrays): CoreArrays<Float64Array> {
  const costs = (probabilities: Float32Array): Float64Array =>
    new Float64Array(probabilities).map((probability) => Math.round(-Math.log(probability) * COST_SCALE) / COST_SCALE);
  return { match: costs(match), insert: costs(insert), transitions: costs(transitions) };
}

const views = new WeakMap<Hmmer3Model, Plan7Fields>();

const LAZY_FIELDS = Object.fromEntries(PLAN7_FIELDS.map((key) => [key, {
  enumerable: true,
  get(this: Hmmer3Model): unknown {
    const view = views.get(this) ?? plan7Fields(this, costsOf(this.hmmer3));
    views.set(this, view);
    return view[key];
  },
}]));

export const hasLazyPlan7 = (model: object): boolean =>
  Object.getOwnPropertyDescriptor(model, 'special')?.get !== undefined;

/** The start of a model, whose Plan 7 probabilities are made of the `hmmer3` that it will have. */
export function lazyPlan7({ name, alphabet, length }: Pick<Model, 'name' | 'alphabet' | 'length'>): object {
  const model = { name, alphabet, length };
  for (const key of PLAN7_FIELDS) Object.defineProperty(model, key, LAZY_FIELDS[key]);
  return model;
}

/** A model for both engines. Its Plan 7 probabilities are made when first read, which copying the model does too. */
export function fromHmmer3(source: Hmmer3Model): Model {
  const { name, length, hmmer3 } = source;
  const model = lazyPlan7({ name, alphabet: plan7Alphabet(source), length });
  return Object.assign(model, annotationOf(source), { hmmer3 }) as Model;
}
