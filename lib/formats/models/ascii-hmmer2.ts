// What is particular to a HMMER 2 ASCII model.
import { toProbability } from '../../model/arithmetic.js';
import { allocateNodes, type Model } from '../../model/model.js';
import { renormalizeExceptEmissions } from '../../model/renormalize.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import type { Body, Header } from './ascii-header.js';
import type { Hmmer2Nodes } from './ascii-nodes.js';
import { specialMoves } from './layout.js';
import { checkHeader, demand } from './validate.js';

const { fround } = Math;

/** A score of 30 bits would take a null probability under one in a billion; past it, sums could overflow. */
const HIGHEST_SCORE = 30_000;

/** The probabilities of the first `count` fields, or undefined if they are not scores. */
function parseProbabilities(text: string, count: number, baseline = 1): number[] | undefined {
  const scores = text.split(/\s+/, count).map((field) => (field === '*' ? -Infinity : parseInt(field)));
  const areScores = scores.length === count && scores.every((score) => score <= HIGHEST_SCORE);
  return areScores ? scores.map((score) => toProbability(score, baseline)) : undefined;
}

/** The model that a header describes, with its nodes still zero and its null emissions not yet normalised. */
function modelFromHeader(header: Header): Model {
  const { tags } = header;
  const probabilities = (tag: string, count: number, baseline = 1): number[] =>
    parseProbabilities(header.required(tag), count, baseline) ?? header.refuse(tag, `${count} scores`);
  const name = header.required('NAME');
  const length = parseInt(header.required('LENG'));
  const alphabet = header.required('ALPH').toLowerCase();
  if (alphabet !== 'amino' && alphabet !== 'nucleic') return header.refuse('ALPH', 'to be Amino or Nucleic');
  const { size } = ALPHABETS[alphabet];
  const [loop, leave] = probabilities('NULT', 2);
  const model: Model = {
    name,
    alphabet,
    length,
    ...allocateNodes(alphabet, length),
    beginDelete: 0,
    special: specialMoves(probabilities('XT', 8)),
    background: Float32Array.from(probabilities('NULE', size, fround(1 / size))),
    nullLoop: fround(loop / fround(loop + leave)),
    cutoffs: header.cutoffs(),
    commands: header.commands,
    sequenceCount: parseInt(tags.get('NSEQ') ?? '') | 0,
    date: tags.get('DATE') ?? '',
    checksum: parseInt(tags.get('CKSUM') ?? '') | 0,
    ...header.labels(),
  };
  if (header.flag('MAP')) model.map = new Int32Array(length);
  if (tags.has('EVD')) {
    const [mu, lambda] = header.pair('EVD') ?? header.refuse('EVD', 'two numbers');
    model.calibration = { mu, lambda };
  }
  checkHeader(model);
  return model;
}

function takeBeginLine(model: Model, text: string): void {
  const probabilities = parseProbabilities(text, 3);
  demand(probabilities, 'the begin state\'s three transitions should be here');
  const [other, , deleting] = probabilities;
  demand(other + deleting > 0, 'the begin state leads nowhere');
  model.beginDelete = fround(deleting / fround(other + deleting));
}

function finish(model: Model, header: Header, nodes: Hmmer2Nodes): Model {
  for (const key of ['match', 'insert', 'transitions', 'entry', 'exit', 'map'] as const) model[key]?.set(nodes[key]);
  if (header.flag('RF')) model.reference = nodes.reference;
  if (header.flag('CS')) model.structure = nodes.structure;
  renormalizeExceptEmissions(model);
  return model;
}

export function hmmer2Body(header: Header): Body {
  const model = modelFromHeader(header);
  const { length, background, map } = model;
  return {
    layout: { size: background.length, length, hasMap: map !== undefined, background },
    openingLines: [() => {}, (text) => takeBeginLine(model, text)],
    finish: (nodes) => finish(model, header, nodes.finishHmmer2()),
  };
}
