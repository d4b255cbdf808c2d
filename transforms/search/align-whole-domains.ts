// The stage that aligns HMMER 3's local domains once more, to the whole model, on worker threads.
import { checkRefusals } from '../../lib/base/options.js';
import type { LocalHit } from '../../lib/hmmer2/whole/job.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { Flanks, Hit, HitRecord, ScoredDomain, SearchStart } from '../../lib/results/records.js';
import { createConcurrentStage, type Job } from '../core/concurrent-stage.js';
import { searchSteps } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';

export interface AlignWholeDomainsOptions extends ThreadOptions {
  /** After `removeOverlaps`: other models' domains are neighbours too, so that whole domains do not overlap either. */
  disjoint?: boolean;
}

/** Jobs are small, and summaries wait among them. */
const RECORDS_PER_JOB_SLOT = 16;
/** Making a model's table takes about as long as aligning this many residues to it. */
const TABLE_RESIDUES = 2000;

let keysTaken = 0;

function withoutFlanks<Domain extends ScoredDomain>(domain: Domain): Domain {
  const bare = { ...domain };
  delete bare.flanks;
  return bare;
}

/** Returns a function that aligns hits of one sequence together. */
function createAligner({ models }: SearchStart, threads: Threads): (hits: Hit[]) => Promise<Hit[]> {
  const firstKey = keysTaken;
  keysTaken += models.length;
  const met = new Set<number>();

  function localHit({ model: { index }, domains }: Hit): LocalHit {
    const local = domains.map(({ sequenceFrom, sequenceTo, modelFrom, modelTo, residues, score, flanks }) =>
      ({ sequenceFrom, sequenceTo, modelFrom, modelTo, residues, score, flanks: flanks as Flanks }));
    return { model: asHmmer3(models[index]), key: firstKey + index, domains: local };
  }

  function cellsOf({ model: { index, length }, domains }: Hit): number {
    const table = met.has(index) ? 0 : TABLE_RESIDUES;
    met.add(index);
    return length * (table + 2 * length * domains.length);
  }

  return async (hits) => {
    const aligned = hits.filter(({ domains }) => domains.length > 0);
    const cells = aligned.reduce((sum, hit) => sum + cellsOf(hit), 0);
    const wholes = aligned.length > 0 ? await threads.call('wholeDomains', cells, aligned.map(localHit)) : [];
    let next = 0;
    return hits.map((hit) => ({
      ...hit,
      domains: hit.domains.map((domain) => ({ ...withoutFlanks(domain), whole: wholes[next++] })),
      ...(hit.includedDomains && { includedDomains: hit.includedDomains.map(withoutFlanks) }),
    }));
  };
}

/**
 * Gives each reported domain its `whole`: its alignment to the whole model, between the hit's other domains. Hits,
 * scores and their order stay as they are. It needs `score(models, { engine: 'hmmer3', wholeDomains: true })`.
 */
export function alignWholeDomains(options: AlignWholeDomainsOptions = {}): Stage<HitRecord, HitRecord> {
  const threads = new Threads(options);
  const { transform, flush } = searchSteps<HitRecord, Job<HitRecord>>({
    name: 'alignWholeDomains',
    takes: 'hits',
    open(search) {
      checkRefusals([
        [!search.wholeDomains, 'alignWholeDomains() needs score() with engine: \'hmmer3\' and wholeDomains: true'],
        [Boolean(options.disjoint) && search.groupBy !== 'sequence', 'disjoint needs groupBy: \'sequence\''],
      ]);
      const align = createAligner(search, threads);
      const waiting: Hit[] = [];
      return {
        * transform(record) {
          if (record.type === 'hit') waiting.push(record);
          if (record.type === 'hit' && options.disjoint) return;
          if (waiting.length > 0) yield align(waiting.splice(0));
          // As a promise it counts against the limit, so that sequences without hits cannot pile up either.
          if (record.type !== 'hit') yield Promise.resolve([record]);
        },
      };
    },
  });
  return createConcurrentStage<HitRecord, HitRecord>({
    limit: RECORDS_PER_JOB_SLOT * threads.capacity,
    start: (record) => (transform(record) ?? []) as Iterable<Job<HitRecord>>,
    flush,
    close: () => threads.close(),
  });
}
