// A stage that looks at the first bytes of its input to choose the stages that will handle all of it.
import { Duplex } from 'node:stream';
import { isBorrower, TAKES_LENT_CHUNKS } from './lent-chunks.js';

export interface Switch {
  /** Gives the stages, none to pass the bytes on, or undefined to see more. It must choose once `ended`. */
  choose(head: Buffer, ended: boolean): Duplex[] | undefined;
  /** A last check, when the chosen stages have taken all the input and given all their output. */
  verify?(): void;
  /** Rewords an error from `choose`, `verify` or a chosen stage. */
  explain?(error: Error): Error;
  objectsOut?: boolean;
}

type Callback = (error?: Error | null) => void;

/** It takes a record from its stages only when asked for one, and so holds none: a record may be a chromosome. */
export class ContentSwitch extends Duplex {
  readonly #switch: Switch;
  #head: Buffer = Buffer.alloc(0);
  #stages?: Duplex[];
  #isAsked = false;
  /** With no stages: lets the next chunk in. */
  #onRead?: () => void;

  constructor(options: Switch) {
    super({ readableObjectMode: options.objectsOut, readableHighWaterMark: options.objectsOut ? 0 : undefined });
    this.#switch = options;
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, done: Callback): void {
    if (this.#stages) {
      this.#forward(this.#stages, chunk, done);
      return;
    }
    this.#head = this.#head.length === 0 ? chunk : Buffer.concat([this.#head, chunk]);
    const stages = this.#choose(false);
    if (stages) this.#forward(stages, this.#head, done);
    else done();
  }

  override _final(done: Callback): void {
    const unsent = this.#stages ? undefined : this.#head;
    const stages = this.#stages ?? this.#choose(true);
    if (!stages) return;
    if (unsent?.length) this.#forward(stages, unsent, () => {});
    if (stages.length > 0) stages[0].end();
    else this.push(null);
    done();
  }

  override _read(): void {
    const onRead = this.#onRead;
    this.#onRead = undefined;
    this.#isAsked = true;
    onRead?.();
    this.#pull();
  }

  override _destroy(error: Error | null, done: Callback): void {
    this.#stages?.forEach((stage) => stage.destroy());
    done(error);
  }

  #fail(error: Error): void {
    this.destroy(this.#switch.explain?.(error) ?? error);
  }

  #choose(ended: boolean): Duplex[] | undefined {
    try {
      this.#stages = this.#switch.choose(this.#head, ended);
    } catch (error) {
      this.#fail(error as Error);
    }
    if (!this.#stages?.length) return this.#stages;
    for (const stage of this.#stages) stage.on('error', (error: Error) => this.#fail(error));
    const last = this.#stages.reduce((from, to) => from.pipe(to));
    let openSides = 2;
    const closeSide = (): unknown => --openSides === 0 && this.#end();
    this.#stages[0].on('finish', closeSide);
    last.on('end', closeSide);
    last.on('readable', () => this.#pull());
    if (isBorrower(this.#stages[0])) this.emit(TAKES_LENT_CHUNKS);
    return this.#stages;
  }

  #pull(): void {
    const output: unknown = this.#isAsked ? this.#stages?.at(-1)?.read() : null;
    if (output === null || output === undefined) return;
    this.#isAsked = false;
    this.push(output);
  }

  #end(): void {
    try {
      this.#switch.verify?.();
      this.push(null);
    } catch (error) {
      this.#fail(error as Error);
    }
  }

  #forward([first]: Duplex[], chunk: Buffer, done: Callback): void {
    if (chunk.length === 0 || (first ? first.write(chunk) : this.push(chunk))) done();
    else if (first) first.once('drain', done);
    else this.#onRead = done;
  }
}
