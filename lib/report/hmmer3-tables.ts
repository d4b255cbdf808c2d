// HMMER 3's tables as reports.
import { HmmstreamError } from '../base/errors.js';
import { queryOf, targetOf } from '../hmmer3/report/labels.js';
import { fileSettings, isScan, programOf } from '../hmmer3/report/programs.js';
import {
  DOMAIN_TABLE, HIT_TABLE, type Layout, PFAM_DOMAIN_TABLE, PFAM_HIT_TABLE, type Table, tableFooter,
} from '../hmmer3/report/tables.js';
import { ranking } from '../hmmer3/results/order.js';
import type { Hit, SearchStart, Summary } from '../results/records.js';
import { placesTable } from './long-target-tables.js';
import type { Report, ReportOptions } from './passages.js';

const layoutOf = (search: SearchStart, table: Table, summary: Summary): Layout =>
  table.layout(queryOf(search, summary), summary.hits);

function linesOf(search: SearchStart, table: Table, layout: Layout, hit: Hit): string[] {
  const target = targetOf(search, hit);
  return table.figures(hit).map((figures) => layout.line({ target, figures }));
}

/** `scanMode` is what the closing comments call the pipeline of hmmscan. */
function footer(search: SearchStart, options: ReportOptions, scanMode: string): () => string {
  const program = programOf(search, options);
  const mode = isScan(program) ? scanMode : 'SEARCH';
  return () => tableFooter(program, mode, fileSettings(program, options), options.provenance);
}

export function requireHmmer3(stage: string, { engine }: SearchStart): void {
  if (engine !== 'hmmer3') throw new HmmstreamError('usage', `${stage}() needs the hmmer3 engine`);
}

/** One heading serves every query. */
const plainTable = (table: Table) => (search: SearchStart, options: ReportOptions): Report => ({
  closing: footer(search, options, 'SCAN'),
  render(hits, summary, writer) {
    const layout = layoutOf(search, table, summary);
    for (const hit of hits) for (const line of linesOf(search, table, layout, hit)) writer.append(0, line);
  },
  * write({ summary, sections, isFirst }) {
    if (isFirst) yield layoutOf(search, table, summary).head();
    yield* sections.text(0);
  },
});

export function tblout(search: SearchStart, options: ReportOptions): Report {
  if (!search.longTargets) return plainTable(HIT_TABLE)(search, options);
  return { ...placesTable(search), closing: footer(search, options, 'SCAN') };
}

export const domtblout = plainTable(DOMAIN_TABLE);

/** A query's domains are ranked together, each as if it were a hit. */
export function pfamtblout(search: SearchStart, options: ReportOptions): Report {
  const rankOf = ranking(search);
  return {
    closing: footer(search, options, 'SEARCH'),
    render(hits, summary, writer) {
      const [ofHits, ofDomains] = [PFAM_HIT_TABLE, PFAM_DOMAIN_TABLE].map((table) => layoutOf(search, table, summary));
      for (const hit of hits) {
        writer.append(0, linesOf(search, PFAM_HIT_TABLE, ofHits, hit)[0]);
        linesOf(search, PFAM_DOMAIN_TABLE, ofDomains, hit).forEach((line, place) => {
          const { score, sequenceFrom } = hit.domains[place];
          writer.addApart(1, line, { rank: rankOf({ ...hit, score, firstResidue: sequenceFrom }) });
        });
      }
    },
    * write({ summary, sections }) {
      yield layoutOf(search, PFAM_HIT_TABLE, summary).head();
      yield* sections.text(0);
      yield `\n${layoutOf(search, PFAM_DOMAIN_TABLE, summary).head()}`;
      yield* sections.text(1);
    },
  };
}
