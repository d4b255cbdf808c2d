// The hits on long targets, along each sequence and by strand. It follows the table's filters.
import type { PageHit } from '../page-data.js';
import { domainBar, placeOf } from './domains.js';
import { element, factLine, groupsOf } from './elements.js';
import { filteredHits } from './filters.js';
import { existingPage, pager } from './pager.js';
import { counted, countText } from './text.js';
import { lane, zoomable } from './track.js';
import { filterKeys, type Report } from './view.js';

export function sequenceMap(report: Report, hits: PageHit[], reveal: (hit: PageHit) => void): HTMLElement {
  const [{ name, length }] = hits;
  // The best are drawn last, and so on top.
  const [plus, minus] = ['+', '-'].map((strand) => hits.toReversed().flatMap((hit) => hit.domains
    .filter((domain) => placeOf(report, domain).strand === strand)
    .map((domain) => domainBar(report, hit, domain, () => reveal(hit)))));
  const heading = element('h3', {}, ...factLine(
    name, counted(length, 'base'), `${countText(plus.length)} on + (above)`,
    `${countText(minus.length)} on − (below)`,
  ));
  return zoomable(name, length, heading, [lane('plus', length, plus), lane('minus', length, minus)]);
}

export function dnaMap(report: Report, reveal: (hit: PageHit) => void): HTMLElement {
  const pageSize = 4;
  const maps = element('div', { class: 'maps' });
  const pages = pager('Pages of sequences', pageSize, draw);
  function draw(wanted: number): void {
    const sequences = [...groupsOf(filteredHits(report), ({ sequence }) => sequence).values()];
    const page = existingPage(wanted, pageSize, sequences.length);
    const visible = sequences.slice((page - 1) * pageSize, page * pageSize);
    maps.replaceChildren(...visible.map((hits) => sequenceMap(report, hits, reveal)));
    pages.show(page, sequences.length);
  }
  report.store.watch(filterKeys(), () => draw(1));
  const hint = element('span', { class: 'muted' }, 'Click a hit for its alignment. The filters below apply.');
  return element('section', { id: 'dna-map' },
    element('h2', {}, 'Along the sequences'), element('div', { class: 'toolbar' }, hint, pages.element), maps);
}
