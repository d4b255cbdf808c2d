// The stage that writes a report for a browser.
import { checkNumber } from '../../lib/base/options.js';
import { describePage } from '../../lib/report/html/describe.js';
import { htmlDocument } from '../../lib/report/html/document.js';
import type { RunFacts } from '../../lib/report/html/header.js';
import { PageHits } from '../../lib/report/html/page-hits.js';
import type { HitRecord } from '../../lib/results/records.js';
import { createSearchStage } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

export interface FormatHtmlOptions extends RunFacts {
  /** The most hits that the page holds; 5,000 by default. It holds fewer if their alignments are long. */
  maxHits?: number;
}

/** Writes one page that needs no network, once the search has ended. It keeps the best hits, ranked or not. */
export function formatHtml(options: FormatHtmlOptions = {}): Stage<HitRecord, Uint8Array> {
  const { maxHits = 5000, ...run } = options;
  checkNumber('maxHits', maxHits, { min: 1, whole: true });
  return createSearchStage<HitRecord, Uint8Array>({
    name: 'formatHtml',
    takes: 'hits',
    bytesOut: true,
    open(search) {
      const found = new PageHits(search, maxHits);
      return {
        * transform(record) {
          if (record.type === 'hit') found.add(record);
          if (record.type !== 'end') return;
          yield htmlDocument({ run, search, totals: record, counts: found.counts, data: describePage(search, found) });
        },
      };
    },
  });
}
