// A worker thread: answers tasks in the order they come.
import { type MessagePort, parentPort } from 'node:worker_threads';
import { type ErrorKind, HmmstreamError, type Place } from '../../lib/base/errors.js';
import type { ProfileBlock } from '../../lib/results/engine.js';
import { useChosenKernels } from './kernel-choice.js';
import { buffersOf, buffersOfResult, type Task, TaskRunner } from './tasks.js';

export type Request
  = | { type: 'remember'; groupId: number; group: ProfileBlock }
    | { type: 'forget'; groupId: number }
    | { type: 'task'; task: Task };

export interface Reply {
  result?: unknown;
  /** An error that the task raised on purpose. Any other ends the thread. */
  refusal?: { kind: ErrorKind; reason: string; place: Place };
  /** The task's residues go back to be freed: a worker collects garbage too seldom to free them in time. */
  spent: ArrayBuffer[];
}

useChosenKernels();
const port = parentPort as MessagePort;
const runner = new TaskRunner();

function attempt(task: Task): Omit<Reply, 'spent'> {
  try {
    return { result: runner.run(task) };
  } catch (error) {
    if (!(error instanceof HmmstreamError)) throw error;
    const { kind, reason, file, line, record } = error;
    return { refusal: { kind, reason, place: { file, line, record } } };
  }
}

port.on('message', (request: Request) => {
  if (request.type === 'remember') {
    runner.remember(request.groupId, request.group);
  } else if (request.type === 'forget') {
    runner.forget(request.groupId);
  } else {
    const spent = buffersOf(request.task);
    const reply: Reply = { ...attempt(request.task), spent };
    port.postMessage(reply, [...spent, ...buffersOfResult(request.task, reply.result)]);
  }
});
