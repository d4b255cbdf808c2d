// The stage that writes a report for a browser.
import { checkNumber } from '../../lib/base/options.js';
import { BestHits } from '../../lib/report/html/best-hits.js';
import { describePage } from '../../lib/report/html/describe.js';
import { htmlDocument, type InputNames } from '../../lib/report/html/document.js';
import type { HitRecord } from '../../lib/results/records.js';
import { createSearchStage } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

export interface FormatHtmlOptions extends InputNames {
  /** The most hits that the page holds; 5,000 by default. It holds fewer if their alignments are long. */
  maxHits?: number;
}

/** Writes one page that needs no network, once the search has ended. It keeps the best hits, ranked or not. */
export function formatHtml(options: FormatHtmlOptions = {}): Stage<HitRecord, Uint8Array> {
  const { maxHits = 5000, modelFile, sequenceFile } = options;
  checkNumber('maxHits', maxHits, { min: 1, whole: true });
  const best = new BestHits(maxHits);
  let hitCount = 0;
  return createSearchStage<HitRecord, Uint8Array>({
    name: 'formatHtml',
    takes: 'hits',
    bytesOut: true,
    open: (search) => ({
      * transform(record) {
        if (record.type === 'hit') {
          hitCount++;
          best.add(record);
        } else if (record.type === 'end') {
          const data = describePage(search, best.prune(), best.counts);
          yield htmlDocument({ search, totals: record, hitCount, data, modelFile, sequenceFile });
        }
      },
    }),
  });
}
