// HMMER 3's report.
import { printable } from '../base/text.js';
import { LONG_TARGET_PARTS } from '../hmmer3/nucleotide/report.js';
import { includedCount } from '../hmmer3/report/cells.js';
import { ALIGNMENTS_TITLE, domainAlignment, domainsTitle, domainTable, NO_TARGETS } from '../hmmer3/report/domains.js';
import { type HitList, hitList, INCLUSION_LINE, NO_HITS, queryLines } from '../hmmer3/report/hit-list.js';
import { type Labels, labelsOf, queryOf } from '../hmmer3/report/labels.js';
import { programOf, searchHeader } from '../hmmer3/report/programs.js';
import { savedAlignmentLine, statisticsWriter } from '../hmmer3/report/statistics.js';
import { alignmentRows } from '../hmmer3/results/alignment-rows.js';
import type { Model } from '../model/model.js';
import type { Hit, SearchStart, Summary } from '../results/records.js';
import {
  alignmentLimit, type PassageWriter, type Query, type Report, type ReportOptions, type Text,
} from './passages.js';

const [HITS, DOMAINS] = [0, 1];
/** Kinds of passages: rows that start with a hit that is not included; and what a limit on alignments may leave out. */
const [PAST_INCLUSION, TITLE, ALIGNMENT] = [1, 1, 2];

/** jackhmmer marks a target that is newly included, or no longer. */
const MARKS = { gained: '+', lost: '-', same: ' ' } as const;
type MarkedHit = Hit & { change?: 'gained' | 'lost' };

/** What differs between the report on whole sequences and that on long targets. */
const SEQUENCE_PARTS: typeof LONG_TARGET_PARTS = {
  hitList, domainsTitle, domainTable, statisticsWriter, sequenceLabels: labelsOf, alignmentsTitle: ALIGNMENTS_TITLE,
  alignment: (hit, place, ...layout) => domainAlignment(hit.domains[place], place + 1, ...layout),
};

/** All from the title of the hit list to the statistics. Its `write` returns the number of included domains. */
export function hmmer3Hits(
  search: SearchStart, options: ReportOptions,
): Report & { write(query: Query): Generator<Text, number> } {
  const { accessions = false, textWidth = 120 } = options;
  const target = search.groupBy === 'model' ? 'sequence' : 'model';
  const limit = alignmentLimit(options);
  const parts = search.longTargets ? LONG_TARGET_PARTS : SEQUENCE_PARTS;
  const statistics = parts.statisticsWriter(search, options.nodes);
  const shown = ({ name, accession }: Labels): string => (accessions && accession) || name;
  const listOf = ({ hits: { longestName, longestLabel = longestName, longestPlace } }: Summary): HitList =>
    parts.hitList(target, accessions ? longestLabel : longestName, textWidth, longestPlace);

  function render(hits: readonly MarkedHit[], summary: Summary, writer: PassageWriter): void {
    const list = listOf(summary);
    let [alignments, inclusion] = [0, 0];
    let last: Model | undefined, ofModel: Labels | undefined;
    function addAligned(text: string, kind: number): void {
      if (limit === Infinity) writer.append(DOMAINS, text);
      else writer.addApart(DOMAINS, text, { kind });
    }
    for (const hit of hits) {
      const model = search.models[hit.model.index];
      if (!ofModel || model !== last) ofModel = labelsOf(last = model);
      const ofSequence = parts.sequenceLabels(hit.sequence);
      const labels = target === 'sequence' ? ofSequence : ofModel;
      if (!hit.included) inclusion = PAST_INCLUSION;
      const line = list.line(hit, shown(labels), labels.description, MARKS[hit.change ?? 'same']);
      writer.append(HITS, line, inclusion, includedCount(hit));
      writer.append(DOMAINS, parts.domainTable(hit, shown(labels), labels.description, textWidth, target));

      const modelName = options.program === 'phmmer' ? ofModel.name : shown(ofModel);
      const names = { model: modelName, sequence: shown(ofSequence) };
      for (let place = 0; place < hit.domains.length && alignments < limit; place++, alignments++) {
        if (place === 0) addAligned(parts.alignmentsTitle, TITLE);
        const rows = alignmentRows(model, hit.domains[place]);
        addAligned(parts.alignment(hit, place, rows, names, textWidth), ALIGNMENT);
      }
    }
  }

  function* write({ summary, sections, times }: Query): Generator<Text, number> {
    let [hasHits, isPastInclusion, included, alignments] = [false, false, 0, 0];
    yield listOf(summary).head;
    for (const { kind, count, body } of sections.passages(HITS)) {
      if (kind === PAST_INCLUSION && !isPastInclusion) yield INCLUSION_LINE;
      isPastInclusion ||= kind === PAST_INCLUSION;
      hasHits = true;
      included += count;
      yield body;
    }
    yield `${hasHits ? '' : NO_HITS}\n\n${parts.domainsTitle(target, limit > 0)}${hasHits ? '' : NO_TARGETS}`;
    for (const { kind, body } of sections.passages(DOMAINS)) {
      if (kind === 0 || alignments < limit) yield body;
      if (kind === ALIGNMENT) alignments++;
    }
    yield `\n\n${statistics(summary, times)}`;
    return included;
  }

  return { render, write };
}

export function hmmer3Text(search: SearchStart, options: ReportOptions): Report {
  const { header, alignmentFile } = options;
  const hits = hmmer3Hits(search, options);
  const measure = ['hmmsearch', 'nhmmer'].includes(programOf(search, options)) ? 'M' : 'L';
  return {
    opening: () => header ?? searchHeader(search, options),
    closing: () => '[ok]\n',
    render: hits.render,
    * write(query) {
      yield queryLines(queryOf(search, query.summary), measure);
      const included: number = yield* hits.write(query);
      yield `//\n${alignmentFile === undefined ? '' : savedAlignmentLine(included, printable(alignmentFile))}`;
    },
  };
}
