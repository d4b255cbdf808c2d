// What threads do between two passes of an iterative search: review the ranked hits, and build the next model.
import type { TracedSequence } from '../../../lib/alignment/layout.js';
import type { Page } from '../../../lib/base/rows.js';
import { type PendingResults, runSteps } from '../../../lib/engines/steps.js';
import { buildFromPaths, type LocalPaths } from '../../../lib/hmmer3/building/from-paths.js';
import type { BuildSettings } from '../../../lib/hmmer3/building/options.js';
import { type PackedPath, packPaths, unpackPaths } from '../../../lib/hmmer3/building/packed-paths.js';
import type { Hmmer3Model } from '../../../lib/model/model.js';
import { includedDomainRows } from '../../../lib/report/domain-rows.js';
import type { ReportFormat } from '../../../lib/report/formats.js';
import type { Hit, Summary } from '../../../lib/results/records.js';
import { type Address, readAddress } from '../../io/address.js';
import { pagesOf } from '../../reports/render.js';
import { type SearchJob, searchOnThread } from '../search-job.js';

export interface RoundHit extends Hit {
  /** Whether the target is included now and was not in the round before, or the reverse. Targets go by name. */
  change?: 'gained' | 'lost';
}

export interface ReviewRequest {
  summary: Summary;
  /** Those of these targets that the round before included. */
  includedBefore: ReadonlySet<string>;
  needsPaths: boolean;
  report?: ReportFormat;
}

export interface Review extends Partial<Page> {
  /** The names of the included hits. */
  included: string[];
  /** The number of included domains, and their paths. */
  rowCount: number;
  paths?: Uint8Array;
}

export function withChange(hit: Hit, includedBefore: ReadonlySet<string>): RoundHit {
  if (Boolean(hit.included) === includedBefore.has(hit.sequence.name)) return hit;
  return { ...hit, change: hit.included ? 'gained' : 'lost' };
}

/** Some of one query's ranked hits. */
export function reviewHits(job: SearchJob, results: PendingResults, request: ReviewRequest): Review {
  const { summary, includedBefore, needsPaths, report } = request;
  const { start } = searchOnThread(job);
  const hits = Array.from(runSteps(start, results), (hit) => withChange(hit as Hit, includedBefore));
  const rows: TracedSequence[] = hits.flatMap(includedDomainRows);
  return {
    included: hits.filter(({ included }) => included).map(({ sequence }) => sequence.name),
    rowCount: rows.length,
    paths: needsPaths ? packPaths(rows) : undefined,
    ...(report && pagesOf(start, hits, [report], summary)[0]),
  };
}

/** An alignment as the addresses of its packed paths. */
export type StoredPaths = Omit<LocalPaths, 'rows'> & { addresses: readonly Address[] };

export function buildRoundModel(paths: StoredPaths, settings: BuildSettings, withChecksum: boolean): Hmmer3Model {
  function* rows(): Generator<PackedPath> {
    for (const address of paths.addresses) yield* unpackPaths(readAddress(address));
  }
  return buildFromPaths({ ...paths, rows }, settings, withChecksum);
}
