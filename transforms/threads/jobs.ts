// The work that a thread can be asked for: plain functions whose arguments and results can be posted between threads.
import { HMMER2_JOBS } from '../../lib/hmmer2/jobs.js';
import { HMMER3_JOBS } from '../../lib/hmmer3/jobs.js';
import { GZIP_JOBS } from '../io/compression/gzip-jobs.js';
import { packModelText } from '../models/model-text.js';
import { renderHits, renderQueries, renderRows } from '../reports/render.js';
import { buildRoundModel, reviewHits } from '../search/iterating/round-tasks.js';
import { countTargets, searchBlock } from '../search/search-task.js';
import { PART_JOBS } from '../search/sharding/part-jobs.js';

/**
 * A job may be run again if its thread is stopped, so it must leave its arguments as they are. If its result, or each
 * in a list of them, is or has bytes or doubles with a whole ArrayBuffer, the buffer moves to the caller.
 */
const JOBS = {
  ...HMMER2_JOBS, ...HMMER3_JOBS, ...GZIP_JOBS, ...PART_JOBS,
  packModelText, countTargets, searchBlock, renderHits, renderQueries, renderRows, reviewHits, buildRoundModel,
};

export type Jobs = typeof JOBS;

export function runJob(name: keyof Jobs, inputs: unknown[]): unknown {
  return (JOBS[name] as (...inputs: unknown[]) => unknown)(...inputs);
}
