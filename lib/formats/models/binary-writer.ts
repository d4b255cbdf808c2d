// Writes a model as HMMER 2 binary.
import { printable } from '../../base/text.js';
import { type Model, MOVES } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { type ByteOrder, MODEL_MAGIC } from './signature.js';
import { ALPHABET_CODES, CUTOFF_ORDER, FLAGS, reorder, SPECIAL_ORDER } from './layout.js';

export function formatBinaryModel(model: Model, order: ByteOrder): Buffer {
  const { length, calibration } = model;
  const { size } = ALPHABETS[model.alphabet];
  const parts: Buffer[] = [];
  const integers = (values: ArrayLike<number>): unknown =>
    parts.push(reorder(Buffer.from(new Int32Array(values).buffer), order));
  const floats = (values: ArrayLike<number>): unknown =>
    parts.push(reorder(Buffer.from(new Float32Array(values).buffer), order));
  const text = (...lines: string[]): void => {
    const bytes = Buffer.from(`${lines.map(printable).join('\n')}\0`);
    integers([bytes.length]);
    parts.push(bytes);
  };

  const optional: Record<string, unknown> = { ...model, ...model.cutoffs, probabilities: true };
  const present = Object.entries(FLAGS).filter(([key]) => optional[key] !== undefined);
  integers([MODEL_MAGIC, present.reduce((flags, [, bit]) => flags | bit, 0)]);
  text(model.name);
  if (model.accession !== undefined) text(model.accession);
  if (model.description !== undefined) text(model.description);
  integers([length, ALPHABET_CODES[model.alphabet]]);
  // The arrays of one value per node have an unused element 0.
  for (const annotation of [model.reference, model.structure]) {
    if (annotation !== undefined) parts.push(Buffer.from(`\0${annotation}`.padEnd(length + 1), 'latin1'));
  }
  if (model.map) integers([0, ...model.map]);
  text(...model.commands);
  integers([model.sequenceCount]);
  text(model.date);
  integers([model.checksum]);
  for (const cutoff of CUTOFF_ORDER.map((name) => model.cutoffs[name])) {
    if (cutoff) floats([cutoff.sequence, cutoff.domain]);
  }
  floats([...SPECIAL_ORDER.map((move) => model.special[move]), model.nullLoop, ...model.background]);
  if (calibration) floats([calibration.mu, calibration.lambda]);
  floats([model.beginDelete, 0, ...model.entry, 0, ...model.exit]);
  floats(model.match);
  floats(model.insert.subarray(0, (length - 1) * size));
  floats(model.transitions.subarray(0, (length - 1) * MOVES));
  return Buffer.concat(parts);
}
