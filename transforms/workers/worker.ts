// A worker thread: answers tasks in the order they come.
import { type MessagePort, parentPort } from 'node:worker_threads';
import type { ModelGroup } from '../../lib/hmmer2/scoring/comparer.js';
import { type Result, type Task, TaskRunner } from './tasks.js';

export type Request
  = | { type: 'remember'; groupId: number; group: ModelGroup }
    | { type: 'forget'; groupId: number }
    | { type: 'task'; task: Task };

export interface Reply {
  result: Result;
  /** The task's residues go back to be freed: a worker collects garbage too seldom to free them in time. */
  spent: ArrayBuffer[];
}

const port = parentPort as MessagePort;
const runner = new TaskRunner();

port.on('message', (request: Request) => {
  if (request.type === 'remember') {
    runner.remember(request.groupId, request.group);
  } else if (request.type === 'forget') {
    runner.forget(request.groupId);
  } else {
    const { buffer } = request.task.batch.residues;
    const spent = buffer instanceof ArrayBuffer ? [buffer] : [];
    port.postMessage({ result: runner.run(request.task), spent } satisfies Reply, spent);
  }
});
