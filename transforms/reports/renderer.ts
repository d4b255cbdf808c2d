// A formatter's access to the threads of the search whose blocks it is given.
import type { Page } from '../../lib/base/rows.js';
import type { PendingResults } from '../../lib/engines/steps.js';
import type { ReportFormat } from '../../lib/report/formats.js';
import type { Summary } from '../../lib/results/records.js';
import type { ResultBlock } from '../search/result-block.js';
import type { SearchJob } from '../search/search-job.js';
import type { Jobs } from '../threads/jobs.js';
import { borrow, release } from '../threads/shared-memory.js';
import { Threads } from '../threads/threads.js';

type RenderJob = { [Name in keyof Jobs]: Jobs[Name] extends Renders ? Name : never }[keyof Jobs];
type Renders = (job: SearchJob, results: PendingResults, ...rest: never[]) => unknown;
type MoreInputs<Name extends RenderJob> = Parameters<Jobs[Name]> extends [unknown, unknown, ...infer As] ? As : never;

/** Nanoseconds to make the text of a byte of results. */
const RENDERING_COST = 40;
/** Records that need no thread wait among the others. */
const LEAST_CAPACITY = 16;

/** The tasks that no thread has taken yet. */
const waiting = new WeakMap<ResultBlock, { formats: ReportFormat[]; pages: Promise<Page[]> }>();

export class Renderer {
  #threads?: Threads;

  /** How many steps to keep under way. */
  get capacity(): number {
    return Math.max(this.#threads?.capacity ?? 0, LEAST_CAPACITY);
  }

  call<Name extends RenderJob>(
    name: Name, block: ResultBlock, ...inputs: MoreInputs<Name>
  ): Promise<ReturnType<Jobs[Name]>> {
    const results = block.pending(borrow);
    const cost = RENDERING_COST * (results.bodies.length + (results.sequences?.bodies.length ?? 0));
    const all = [block.origin.prepared.job, results, ...inputs] as unknown as Parameters<Jobs[Name]>;
    return (this.#threads ??= new Threads(block.origin.threads)).call(name, cost, ...all)
      .finally(() => release(results.bodies));
  }

  /** The formatters behind a tee ask for the same block at about the same time, and then share a task. */
  async page(block: ResultBlock, format: ReportFormat, summary: Summary): Promise<Page> {
    const formats: ReportFormat[] = [];
    const task = waiting.get(block) ?? {
      formats,
      pages: this.call('renderHits', block, {
        summary,
        // This is read when a thread takes the task.
        get formats() {
          waiting.delete(block);
          return formats;
        },
      }),
    };
    waiting.set(block, task);
    const place = task.formats.push(format) - 1;
    return (await task.pages)[place];
  }

  close(): Promise<void> | undefined {
    return this.#threads?.close();
  }
}
