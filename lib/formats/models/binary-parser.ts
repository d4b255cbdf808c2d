// Parses a file of HMMER 2 binary models, in either byte order, as its bytes arrive.
import { HmmstreamError } from '../../base/errors.js';
import { MAX_HEADER_BYTES } from '../../base/limits.js';
import { allocateNodes, type Model, MOVES } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { decodeText } from '../../sequences/batch.js';
import { type ByteOrder, isBinary, modelEncoding } from './signature.js';
import { ALPHABET_CODES, CUTOFF_ORDER, FLAGS, reorder, specialMoves } from './layout.js';
import { checkHeader, checkLength, demand } from './validate.js';

/** Yields how many bytes it needs next, and is resumed with them. */
type Reading<T> = Generator<number, T, Buffer>;

/** Sums in single precision can leave a probability a little over 1. */
const HIGHEST_PROBABILITY = 1.001;

class ModelReader {
  name?: string;
  #order: ByteOrder = 'little-endian';

  * read(): Reading<Model> {
    const encoding = modelEncoding(yield 4);
    demand(isBinary(encoding), 'what follows the last model is not a binary model');
    this.#order = encoding;
    const [flags] = yield* this.#integers(1);
    const name = this.name = yield* this.#text();
    const optional: Partial<Model> = {};
    if (flags & FLAGS.accession) optional.accession = yield* this.#text();
    if (flags & FLAGS.description) optional.description = yield* this.#text();

    const [length, alphabetCode] = yield* this.#integers(2);
    checkLength(length);
    demand(Object.values(ALPHABET_CODES).includes(alphabetCode), 'the alphabet is neither amino nor nucleic');
    const alphabet = alphabetCode === ALPHABET_CODES.amino ? 'amino' : 'nucleic';
    const { size } = ALPHABETS[alphabet];
    // The arrays of one value per node have an unused element 0.
    if (flags & FLAGS.reference) optional.reference = (yield length + 1).toString('latin1', 1);
    if (flags & FLAGS.structure) optional.structure = (yield length + 1).toString('latin1', 1);
    if (flags & FLAGS.map) optional.map = (yield* this.#integers(length + 1)).slice(1);

    const commands = (yield* this.#text()).split('\n').filter(Boolean);
    const [sequenceCount] = yield* this.#integers(1);
    const date = yield* this.#text();
    const [checksum] = yield* this.#integers(1);
    const cutoffs: Model['cutoffs'] = {};
    for (const cutoff of CUTOFF_ORDER.filter((candidate) => flags & FLAGS[candidate])) {
      const [sequence, domain] = new Float32Array(yield* this.#words(2));
      cutoffs[cutoff] = { sequence, domain };
    }

    const special = specialMoves(yield* this.#probabilities(8));
    const [nullLoop] = yield* this.#probabilities(1);
    const background = yield* this.#probabilities(size);
    if (flags & FLAGS.calibration) {
      const [mu, lambda] = new Float32Array(yield* this.#words(2));
      optional.calibration = { mu, lambda };
    }
    const [beginDelete] = yield* this.#probabilities(1);
    const model: Model = {
      name, alphabet, length, beginDelete, special, background, nullLoop, cutoffs, commands, sequenceCount, date,
      checksum, ...optional, ...allocateNodes(alphabet, length),
    };
    checkHeader(model);
    for (const perNode of [model.entry, model.exit]) {
      yield 4;
      perNode.set(yield* this.#probabilities(length));
    }
    model.match.set(yield* this.#probabilities(length * size));
    model.insert.set(yield* this.#probabilities((length - 1) * size));
    model.transitions.set(yield* this.#probabilities((length - 1) * MOVES));
    return model;
  }

  * #words(count: number): Reading<ArrayBuffer> {
    const { buffer } = new Uint8Array(yield 4 * count);
    reorder(Buffer.from(buffer), this.#order);
    return buffer;
  }

  * #integers(count: number): Reading<Int32Array> {
    return new Int32Array(yield* this.#words(count));
  }

  * #probabilities(count: number): Reading<Float32Array> {
    const values = new Float32Array(yield* this.#words(count));
    demand(values.every((value) => value >= 0 && value <= HIGHEST_PROBABILITY), 'a probability is not between 0 and 1');
    return values;
  }

  * #text(): Reading<string> {
    const length = (yield* this.#integers(1))[0] >>> 0;
    if (length > MAX_HEADER_BYTES) {
      throw new HmmstreamError('limit', `a text claims ${length} bytes; the limit is ${MAX_HEADER_BYTES}`);
    }
    const bytes = yield length;
    return decodeText(bytes, 0, bytes.includes(0) ? bytes.indexOf(0) : length).trimEnd();
  }
}

export class BinaryModelParser {
  #reader = new ModelReader();
  #reading = this.#reader.read();
  #needed = this.#reading.next().value as number;
  #held: Buffer[] = [];
  #heldBytes = 0;
  /** Places in the file. */
  #position = 0;
  #modelStart = 0;

  /** `onOffset` is told where each model started, just before the model is given. */
  constructor(private readonly onOffset?: (offset: number) => void) {}

  * transform(chunk: Buffer): Generator<Model> {
    this.#held.push(chunk);
    this.#heldBytes += chunk.length;
    if (this.#heldBytes < this.#needed) return;
    let bytes = Buffer.concat(this.#held);
    while (bytes.length >= this.#needed) {
      const field = bytes.subarray(0, this.#needed);
      bytes = bytes.subarray(field.length);
      this.#position += field.length;
      yield* this.#resume(field);
    }
    this.#held = [bytes];
    this.#heldBytes = bytes.length;
  }

  flush(): undefined {
    if (this.#position + this.#heldBytes === this.#modelStart) return;
    throw new HmmstreamError('format', 'the binary model is cut short', { record: this.#reader.name });
  }

  #resume(field: Buffer): Model[] {
    let step: IteratorResult<number, Model>;
    try {
      step = this.#reading.next(field);
    } catch (error) {
      if (!(error instanceof HmmstreamError)) throw error;
      throw new HmmstreamError(error.kind, error.reason, { record: this.#reader.name });
    }
    if (!step.done) {
      this.#needed = step.value;
      return [];
    }
    this.onOffset?.(this.#modelStart);
    this.#modelStart = this.#position;
    this.#reader = new ModelReader();
    this.#reading = this.#reader.read();
    this.#needed = this.#reading.next().value as number;
    return [step.value];
  }
}
