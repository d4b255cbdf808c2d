// Parses a file of binary models, HMMER 2's or HMMER 3's, in either byte order, as its bytes arrive.
import { HmmstreamError } from '../../base/errors.js';
import { asHmmer2, type Model } from '../../model/model.js';
import { fromHmmer3, type ServedEngine } from '../../model/plan7-view.js';
import { FieldReader, type Reading } from './binary-fields.js';
import { readHmmer2Record } from './binary-hmmer2.js';
import { type CoreAllocator, readHmmer3Record } from './binary-hmmer3.js';
import { binarySignature } from './signature.js';
import { demand, ZEROED } from './validate.js';

function* readRecord(fields: FieldReader, engine?: ServedEngine, allocate?: CoreAllocator): Reading<Model> {
  const magic = yield 4;
  demand(magic.readUInt32LE() !== 0, ZEROED);
  const signature = binarySignature(magic);
  demand(signature, 'what follows the last model is not a binary model');
  fields.order = signature.order;
  if (!signature.hmmer3Version) return yield* readHmmer2Record(fields);
  const model = fromHmmer3(yield* readHmmer3Record(fields, signature.hmmer3Version, allocate));
  if (engine === 'hmmer3') return model;
  return engine === 'hmmer2' ? asHmmer2(model) : { ...model };
}

export class BinaryModelParser {
  #fields = new FieldReader();
  #reading: Reading<Model>;
  #needed: number;
  #held: Buffer[] = [];
  #heldBytes = 0;
  /** Places in the file. */
  #position = 0;
  #modelStart = 0;

  /** `onOffset` is told where each model started, just before the model is given. */
  constructor(
    private readonly engine?: ServedEngine, private readonly onOffset?: (offset: number) => void,
    private readonly allocate?: CoreAllocator,
  ) {
    this.#reading = readRecord(this.#fields, engine, allocate);
    this.#needed = this.#reading.next().value as number;
  }

  * transform(chunk: Buffer): Generator<Model> {
    this.#held.push(chunk);
    this.#heldBytes += chunk.length;
    if (this.#heldBytes < this.#needed) return;
    let bytes = this.#heldBytes === chunk.length ? chunk : Buffer.concat(this.#held);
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
    throw new HmmstreamError('format', 'the binary model is cut short', { record: this.#fields.name });
  }

  #resume(field: Buffer): Model[] {
    let step: IteratorResult<number, Model>;
    try {
      step = this.#reading.next(field);
    } catch (error) {
      if (!(error instanceof HmmstreamError)) throw error;
      throw new HmmstreamError(error.kind, error.reason, { record: this.#fields.name });
    }
    if (!step.done) {
      this.#needed = step.value;
      return [];
    }
    this.onOffset?.(this.#modelStart);
    this.#modelStart = this.#position;
    this.#fields = new FieldReader();
    this.#reading = readRecord(this.#fields, this.engine, this.allocate);
    this.#needed = this.#reading.next().value as number;
    return [step.value];
  }
}
