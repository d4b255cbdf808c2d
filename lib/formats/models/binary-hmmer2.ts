// A HMMER 2 binary model, read and written.
import { allocateNodes, type Model, MOVES } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { type FieldReader, FieldWriter, type Reading } from './binary-fields.js';
import { ALPHABET_CODES, CUTOFF_ORDER, FLAGS, flagsOf, SPECIAL_ORDER, specialMoves } from './layout.js';
import { type ByteOrder, MODEL_MAGIC } from './signature.js';
import { checkHeader, checkLength, demand, hasNoEmptyRow, ZEROED } from './validate.js';

/** Reads what follows the magic number. */
export function* readHmmer2Record(fields: FieldReader): Reading<Model> {
  const [flags] = yield* fields.integers(1);
  const name = fields.name = yield* fields.text();
  const optional: Partial<Model> = {};
  if (flags & FLAGS.accession) optional.accession = yield* fields.text();
  if (flags & FLAGS.description) optional.description = yield* fields.text();

  const [length, alphabetCode] = yield* fields.integers(2);
  checkLength(length);
  demand(Object.values(ALPHABET_CODES).includes(alphabetCode), 'the alphabet is neither amino nor nucleic');
  const alphabet = alphabetCode === ALPHABET_CODES.amino ? 'amino' : 'nucleic';
  const { size } = ALPHABETS[alphabet];
  // The arrays of one value per node have an unused element 0.
  if (flags & FLAGS.reference) optional.reference = (yield length + 1).toString('latin1', 1);
  if (flags & FLAGS.structure) optional.structure = (yield length + 1).toString('latin1', 1);
  if (flags & FLAGS.map) optional.map = (yield* fields.integers(length + 1)).slice(1);

  const commands = (yield* fields.text()).split('\n').filter(Boolean);
  const [sequenceCount] = yield* fields.integers(1);
  const date = yield* fields.text();
  const [checksum] = yield* fields.integers(1);
  const cutoffs: Model['cutoffs'] = {};
  for (const cutoff of CUTOFF_ORDER.filter((candidate) => flags & FLAGS[candidate])) {
    const [sequence, domain] = yield* fields.floats(2);
    cutoffs[cutoff] = { sequence, domain };
  }

  const special = specialMoves(yield* fields.probabilities(8));
  const [nullLoop] = yield* fields.probabilities(1);
  const background = yield* fields.probabilities(size);
  if (flags & FLAGS.calibration) {
    const [mu, lambda] = yield* fields.floats(2);
    optional.calibration = { mu, lambda };
  }
  const [beginDelete] = yield* fields.probabilities(1);
  const model: Model = {
    name, alphabet, length, beginDelete, special, background, nullLoop, cutoffs, commands, sequenceCount, date,
    checksum, ...optional, ...allocateNodes(alphabet, length),
  };
  checkHeader(model);
  for (const perNode of [model.entry, model.exit]) {
    yield 4;
    perNode.set(yield* fields.probabilities(length));
  }
  const { match, insert, transitions } = model;
  const tables = [[match, length, size], [insert, length - 1, size], [transitions, length - 1, MOVES]] as const;
  for (const [table, rows, width] of tables) {
    demand(hasNoEmptyRow(yield* fields.probabilitiesInto(table.subarray(0, rows * width)), width), ZEROED);
  }
  return model;
}

export function formatHmmer2Record(model: Model, order: ByteOrder): Buffer {
  const { length, calibration } = model;
  const { size } = ALPHABETS[model.alphabet];
  const fields = new FieldWriter(order);
  fields.integers([MODEL_MAGIC, flagsOf(FLAGS, { ...model, ...model.cutoffs, probabilities: true })]);
  fields.text(model.name);
  if (model.accession !== undefined) fields.text(model.accession);
  if (model.description !== undefined) fields.text(model.description);
  fields.integers([length, ALPHABET_CODES[model.alphabet]]);
  // The arrays of one value per node have an unused element 0.
  for (const annotation of [model.reference, model.structure]) {
    if (annotation !== undefined) fields.bytes(Buffer.from(`\0${annotation}`.padEnd(length + 1), 'latin1'));
  }
  if (model.map) fields.integers([0, ...model.map]);
  fields.text(...model.commands);
  fields.integers([model.sequenceCount]);
  fields.text(model.date);
  fields.integers([model.checksum]);
  for (const cutoff of CUTOFF_ORDER.map((name) => model.cutoffs[name])) {
    if (cutoff) fields.floats([cutoff.sequence, cutoff.domain]);
  }
  fields.floats([...SPECIAL_ORDER.map((move) => model.special[move]), model.nullLoop, ...model.background]);
  if (calibration) fields.floats([calibration.mu, calibration.lambda]);
  fields.floats([model.beginDelete, 0, ...model.entry, 0, ...model.exit]);
  fields.floats(model.match);
  fields.floats(model.insert.subarray(0, (length - 1) * size));
  fields.floats(model.transitions.subarray(0, (length - 1) * MOVES));
  return fields.finish();
}
