// HMMER 2's report.
import { printable } from '../base/text.js';
import { alignmentBlocks } from '../hmmer2/report/alignment-blocks.js';
import { alignmentRows } from '../hmmer2/report/alignment-rows.js';
import { pfamOpening, pfamPreamble, searchClosing, searchOpening } from '../hmmer2/report/search-frame.js';
import { domainTable, domainTexts, hitFigures, hitTable, NO_HITS } from '../hmmer2/report/search-tables.js';
import { domainRank } from '../hmmer2/results/order.js';
import { shownDescription, shownName } from '../results/labels.js';
import { compareRanks, type Rank } from '../results/rank.js';
import type { Domain, Hit, SearchStart, Summary } from '../results/records.js';
import {
  alignmentLimit, type PassageWriter, type Query, type Report, type ReportOptions, type Text,
} from './passages.js';

const [HITS, DOMAINS, ALIGNMENTS] = [0, 1, 2];

/** Gives at most `most` passages, or else says that there is none. Returns how many it gave. */
function* listed({ sections }: Query, section: number, most = Infinity): Generator<Text, number> {
  const count = yield* sections.text(section, most);
  if (count === 0) yield NO_HITS;
  return Math.min(count, most);
}

export function hmmer2Text(search: SearchStart, options: ReportOptions): Report {
  const { groupBy, models } = search;
  const label = groupBy === 'model' ? 'Sequence' : 'Model';
  const limit = alignmentLimit(options);

  function targetOf({ model, sequence }: Hit): { name: string; description: string } {
    if (groupBy === 'model') return { name: shownName(sequence), description: shownDescription(sequence) };
    const name = (options.accessions && model.accession) || model.name;
    return { name: printable(name), description: printable(models[model.index].description ?? '') };
  }

  function render(hits: readonly Hit[], summary: Summary, writer: PassageWriter): void {
    const [ofHits, ofDomains] = [hitTable(label, summary.hits), domainTable(label, summary.domains)];
    const domains: { hit: Hit; domain: Domain; name: string; rank: Rank }[] = [];
    for (const hit of hits) {
      const { name, description } = targetOf(hit);
      writer.append(HITS, ofHits.line({ name, description, figures: hitFigures(hit) }));
      for (const domain of hit.domains) domains.push({ hit, domain, name, rank: domainRank(groupBy, hit, domain) });
    }
    domains.sort((a, b) => compareRanks(a.rank, b.rank)).forEach(({ hit, domain, name, rank }, place) => {
      const { figures, heading } = domainTexts(hit, domain);
      writer.addApart(DOMAINS, ofDomains.line({ name, figures }), { rank });
      if (place >= limit) return;
      const aligned = alignmentRows(models[hit.model.index], domain);
      const blocks = alignmentBlocks(aligned, shownName(hit.sequence), domain.sequenceFrom);
      writer.addApart(ALIGNMENTS, `${name}: ${heading}\n${blocks}`, { rank });
    });
  }

  function* write(query: Query): Generator<Text> {
    const { summary } = query;
    const model = summary.model && models[summary.model.index];
    if (model) yield searchOpening(search, model, options);
    if (summary.sequence) yield pfamOpening(summary.sequence, options);
    yield hitTable(label, summary.hits).head;
    yield* listed(query, HITS);
    yield domainTable(label, summary.domains).head;
    yield* listed(query, DOMAINS);
    if (limit > 0) {
      yield '\nAlignments of top-scoring domains:\n';
      const shown = yield* listed(query, ALIGNMENTS, limit);
      if (shown === limit) yield `\t[output cut off at A = ${shown} top alignments]\n`;
    }
    yield model ? searchClosing(model, summary) : '//\n';
  }

  const opening = (): string => (groupBy === 'sequence' ? pfamPreamble(search, options) : '');
  return { opening, render, write };
}
