// A HMMER 3 ASCII model, read as the global, multi-hit HMMER 2 model that `hmmconvert -2` makes of it.
import { MOVES } from '../../model/model.js';
import { fixed } from '../../report/numbers.js';
import { Body } from './ascii-body.js';
import type { Header } from './ascii-header.js';
import { CUTOFF_ORDER } from './layout.js';
import { demand } from './validate.js';

const { fround } = Math;

/** HMMER 3's null models: the composition of Swiss-Prot 50.8, and even bases. */
const NULL_MODELS = {
  amino: {
    meanLength: 350,
    emissions: Float32Array.of(
      0.0787945, 0.0151600, 0.0535222, 0.0668298, 0.0397062, 0.0695071, 0.0229198, 0.0590092, 0.0594422, 0.0963728,
      0.0237718, 0.0414386, 0.0482904, 0.0395639, 0.0540978, 0.0683364, 0.0540687, 0.0673417, 0.0114135, 0.0304133,
    ),
  },
  nucleic: { meanLength: 1000, emissions: new Float32Array(4).fill(0.25) },
};

/** The fields after a node's match emissions, by the letter of the file's version. */
const ANNOTATIONS: Record<string, string[] | undefined> = {
  b: ['MAP', 'RF', 'CS'],
  c: ['MAP', 'RF', 'CS'],
  d: ['MAP', 'RF', 'CS'],
  e: ['MAP', 'CONS', 'RF', 'CS'],
  f: ['MAP', 'CONS', 'RF', 'MM', 'CS'],
};

const score = (probability: number, baseline = 1): number =>
  Math.floor(0.5 + 1442.695 * Math.log(fround(probability / baseline)));

/** Values are negative natural logarithms. */
const probabilityOf = (value: number): number => fround(Math.exp(-value));

/** Rewrites the header as HMMER 2's. */
function translate(header: Header): Header {
  const { tags, commands } = header;
  const declared = header.required('ALPH').toLowerCase();
  if (!['amino', 'dna', 'rna'].includes(declared)) header.refuse('ALPH', 'to be amino, DNA or RNA');
  const alphabet = declared === 'amino' ? 'amino' : 'nucleic';
  const { meanLength, emissions } = NULL_MODELS[alphabet];
  const probability = fround(meanLength / (meanLength + 1));
  const [loop, leave, half] = [score(probability), score(fround(1 - probability)), score(0.5)];
  tags.set('ALPH', alphabet);
  tags.set('XT', [leave, loop, half, half, leave, loop, leave, loop].join(' '));
  tags.set('NULT', `${loop} ${leave}`);
  tags.set('NULE', Array.from(emissions, (emission) => score(emission, fround(1 / emissions.length))).join(' '));
  tags.delete('CKSUM');
  tags.delete('EVD');
  for (const tag of CUTOFF_ORDER.map((cutoff) => cutoff.toUpperCase()).filter((cutoff) => tags.has(cutoff))) {
    const [sequence, domain] = header.pair(tag);
    tags.set(tag, `${fixed(sequence, 1)} ${fixed(alphabet === 'amino' ? domain : sequence, 1)}`);
  }
  commands.forEach((command, index) => commands[index] = command.replace(/^\[\d+\]\s*/, ''));
  return header;
}

export class Hmmer3Body extends Body {
  readonly #annotations: string[];
  #firstEntry = 0;

  constructor(header: Header, version: string) {
    const annotations = ANNOTATIONS[version];
    demand(annotations, `HMMER3/${version} is not a known version; rewrite the file with HMMER 3's hmmconvert`);
    super(translate(header));
    this.#annotations = annotations;
    this.model.origin = 'hmmer3';
    this.step = -3;
  }

  /** The captions, perhaps the mean composition, then the inserts and the transitions of the begin node. */
  protected override takeOpening(step: number, text: string): void {
    if (step === -3) {
      super.takeOpening(-2, text);
    } else if (step === -2) {
      if (this.fields.word() === 'COMPO') this.step--;
    } else {
      const [toMatch, , toDelete] = this.fields.numbers(3, Infinity).map(probabilityOf);
      this.#firstEntry = score(toMatch);
      this.setBeginDelete(score(fround(1 - toDelete)), score(toDelete));
    }
  }

  protected override takeAnnotation(): void {
    for (const field of this.#annotations) {
      if (field === 'MAP' && this.model.map) super.takeAnnotation();
      else if (field === 'RF') this.#takeCharacter(this.reference);
      else if (field === 'CS') this.#takeCharacter(this.structure);
      else this.fields.word();
    }
  }

  /** HMMER 3's lines of inserts and transitions have no mark. */
  protected override takeMark(): void {}

  protected override emissionScores(): Float64Array {
    const { emissions } = NULL_MODELS[this.model.alphabet];
    const values = this.fields.numbers(this.size, Infinity);
    for (let symbol = 0; symbol < this.size; symbol++) {
      values[symbol] = score(probabilityOf(values[symbol]), emissions[symbol]);
    }
    return values;
  }

  protected override transitionScores(): Float64Array {
    const values = this.fields.numbers(MOVES, Infinity);
    for (let move = 0; move < MOVES; move++) values[move] = score(probabilityOf(values[move]));
    values[MOVES] = this.node === 0 ? this.#firstEntry : -Infinity;
    values[MOVES + 1] = this.node === this.model.length - 1 ? 0 : -Infinity;
    return values;
  }

  #takeCharacter(marks: string[]): void {
    marks[this.node] = this.fields.word().charAt(0) || '-';
  }
}
