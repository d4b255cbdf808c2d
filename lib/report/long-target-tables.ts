// The files that only nhmmer and nhmmscan write beside their reports.
import { columnScoresLine } from '../hmmer3/nucleotide/column-scores.js';
import { dnaLabels } from '../hmmer3/nucleotide/places.js';
import { dfamLayout, type HitLayout, hitLayout } from '../hmmer3/nucleotide/tables.js';
import { type Labels, labelsOf, queryOf } from '../hmmer3/report/labels.js';
import { createProfile } from '../hmmer3/scoring/profile.js';
import { asHmmer3 } from '../model/hmmer3-view.js';
import type { Hit, SearchStart, Summary } from '../results/records.js';
import type { Report } from './passages.js';

function targetOf({ groupBy, models }: SearchStart, { sequence, model }: Hit): Labels {
  return groupBy === 'model' ? dnaLabels(sequence) : labelsOf(models[model.index]);
}

function table(search: SearchStart, layout: typeof hitLayout, repeatsHead: boolean): Report {
  const layoutOf = (summary: Summary): HitLayout =>
    layout(search.groupBy === 'model' ? 'sequence' : 'model', queryOf(search, summary), summary.hits);
  return {
    render(hits, summary, writer) {
      const { row } = layoutOf(summary);
      for (const hit of hits) writer.append(0, row(hit, targetOf(search, hit)));
    },
    * write({ summary, sections, isFirst }) {
      if (isFirst || repeatsHead) yield layoutOf(summary).head();
      yield* sections.text(0);
    },
  };
}

/** Without its closing comments. */
export const placesTable = (search: SearchStart): Report => table(search, hitLayout, false);
export const dfamtblout = (search: SearchStart): Report => table(search, dfamLayout, true);

export function aliscoresout(search: SearchStart): Report {
  return {
    render(hits, summary, writer) {
      const query = queryOf(search, summary).name;
      const profiles = new Map<number, ReturnType<typeof createProfile>>();
      for (const hit of hits) {
        const { index } = hit.model;
        const profile = profiles.get(index) ?? createProfile(asHmmer3(search.models[index]).hmmer3);
        profiles.set(index, profile);
        writer.append(0, columnScoresLine(profile, hit, query, targetOf(search, hit).name));
      }
    },
    write: ({ sections }) => sections.text(0),
  };
}
