// A worker thread: says that it is ready, and then answers tasks in the order they come.
import { type MessagePort, parentPort } from 'node:worker_threads';
import { type ErrorKind, HmmstreamError, type Place } from '../../lib/base/errors.js';
import { type Jobs, runJob } from './jobs.js';
import { useChosenKernels } from './kernel-choice.js';

export interface Request {
  task?: {
    job: keyof Jobs;
    inputs: unknown[];
    /** The places of the inputs that are kept, each with its number. One that the thread has already is left out. */
    kept: [place: number, id: number][];
  };
  forget?: number;
}

export interface Reply {
  result?: unknown;
  /** An error that the task raised on purpose. Any other ends the thread. */
  refusal?: { kind: ErrorKind; reason: string; place: Place };
}

useChosenKernels();
const port = parentPort as MessagePort;
const values = new Map<number, unknown>();

function attempt({ job, inputs, kept }: NonNullable<Request['task']>): Reply {
  for (const [place, id] of kept) values.set(id, inputs[place] ??= values.get(id));
  try {
    return { result: runJob(job, inputs) };
  } catch (error) {
    if (!(error instanceof HmmstreamError)) throw error;
    const { kind, reason, file, line, record } = error;
    return { refusal: { kind, reason, place: { file, line, record } } };
  }
}

function movableBuffers(result: unknown): ArrayBuffer[] {
  const isRecord = (value: unknown): value is object =>
    typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
  const values = [result].flat().flatMap((each) => (isRecord(each) ? Object.values(each) as unknown[] : [each]));
  const whole = values.filter((value): value is ArrayBufferView<ArrayBuffer> =>
    (value instanceof Uint8Array || value instanceof Float64Array)
    && value.buffer instanceof ArrayBuffer && value.byteLength === value.buffer.byteLength);
  return [...new Set(whole.map(({ buffer }) => buffer))];
}

port.on('message', ({ task, forget }: Request) => {
  if (forget !== undefined) values.delete(forget);
  if (!task) return;
  const reply = attempt(task);
  port.postMessage(reply, movableBuffers(reply.result));
});
port.postMessage('ready');
