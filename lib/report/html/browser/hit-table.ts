// The table of hits, with its filters, order and pages.
import type { PageHit } from '../page-data.js';
import { type Column, sortedHits, sortingOf, tableColumns } from './columns.js';
import type { Opened } from './domains.js';
import { button, element, onWidthChange, textRuler } from './elements.js';
import { filterControls, filteredHits } from './filters.js';
import { hitRow } from './hit-row.js';
import { barKey } from './key.js';
import { leftOutHits } from './left-out.js';
import { existingPage, pager } from './pager.js';
import { saveFile, tsvText } from './save.js';
import { counted, countText, parseLimit } from './text.js';
import { bound, filterKeys, type Report } from './view.js';

export interface HitTable {
  element: HTMLElement;
  /** Draws the rows, once the table is on the page and has a width. */
  start(): void;
  /** Brings the table into sight, or a hit's row with its alignments open. */
  reveal(hit?: PageHit): void;
}

/** Choosing a heading again reverses its order. */
export function tableHead(report: Report, columns: Column[]): HTMLElement {
  const { store } = report;
  const headings = columns.map((column) => {
    const { label, figure } = column;
    const heading = element('th', { scope: 'col', class: figure && 'figure', 'data-column': label }, button({}, () => {
      const isAgain = sortingOf(report, columns).column === column;
      store.change({ sort: label, reversed: isAgain && !store.view.reversed ? 'on' : '', page: '' });
    }, label));
    store.watch(['sort', 'reversed'], () => {
      const { column: chosen, isFalling } = sortingOf(report, columns);
      const direction = isFalling ? 'descending' : 'ascending';
      heading.ariaSort = chosen === column ? direction : null;
    });
    return heading;
  });
  const drawn = report.longTargets ? 'Part of the model' : 'Position';
  return element('thead', {}, element('tr', {}, ...headings, element('th', { scope: 'col', class: 'drawing' }, drawn)));
}

/** The longest that leaves the middling sequence a quarter of the column. One giant then shrinks no other. */
export function commonScale(hits: PageHit[]): number {
  const lengths = hits.map(({ length }) => length).sort((a, b) => a - b);
  return lengths.findLast((length) => length <= 4 * lengths[(lengths.length - 1) >> 1]) as number;
}

export function statusText({ store: { view } }: Report, hits: PageHit[]): string {
  const without = hits.filter(({ domains }) => domains.length === 0).length;
  const limit = parseLimit(view.evalue);
  const text = hits.length === 0 ? 'No row passes the filters' : counted(hits.length - without, 'hit');
  const others = without > 0 ? `, and ${countText(without)} without a reported domain` : '';
  return `${text}${others}${limit < Infinity ? ` (E\xa0≤\xa0${limit})` : ''}`;
}

export function hitTable(report: Report): HitTable {
  const pageSize = 50;
  const { store } = report;
  const columns = tableColumns(report);
  const opened = new Map<PageHit, Opened>();
  const characterWidth = textRuler('13px monospace')('M').width;
  let hits: PageHit[] = [];
  let rows = new Map<PageHit, HTMLElement>();

  const heading = element('h2', { tabindex: -1 }, 'Hits');
  const status = element('b', { role: 'status' });
  const leftOut = leftOutHits(report);
  const save = button({ class: 'plain save' }, () => saveFile('shown-hits.tsv', tsvText(report.tsvHeader, hits)));
  const table = element('table', { class: 'hits', 'aria-label': 'Hits' }, tableHead(report, columns));
  const top = pager('Pages of hits', pageSize, (page) => store.change({ page: String(page) }));
  const bottom = pager('Pages of hits, below them', pageSize, (page) => {
    store.change({ page: String(page) });
    reveal();
  });
  const oneScale = bound(store, element('input', { type: 'checkbox', name: 'oneScale' }));

  function drawRows(): void {
    const page = existingPage(Number(store.view.page), pageSize, hits.length);
    const visible = hits.slice((page - 1) * pageSize, page * pageSize);
    const paddings = 48;
    const room = (table.clientWidth - paddings) / characterWidth;
    const layout = { columns, opened, room, fullLength: store.view.oneScale ? commonScale(visible) : undefined };
    // The head stays in place, and so does the keyboard's focus.
    for (const row of rows.values()) row.remove();
    rows = new Map(visible.map((hit) => [hit, hitRow(report, hit, layout)]));
    table.append(...rows.values());
    for (const turner of [top, bottom]) turner.show(page, hits.length);
  }

  function draw(): void {
    hits = sortedHits(report, columns, filteredHits(report));
    const rowCount = hits.reduce((sum, { domains }) => sum + domains.length, 0);
    status.textContent = statusText(report, hits);
    save.textContent = `Save ${counted(rowCount, report.longTargets ? 'hit' : 'domain')} as tsv`;
    save.hidden = rowCount === 0;
    drawRows();
  }

  function reveal(hit?: PageHit): void {
    if (hit) {
      opened.set(hit, { hit });
      store.change({ page: String(Math.floor(hits.indexOf(hit) / pageSize) + 1) });
      drawRows();
    }
    const target = (hit && rows.get(hit)?.querySelector('button')) ?? heading;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  }

  return {
    element: element('section', { id: 'hits' }, heading, filterControls(report), leftOut.notice,
      element('div', { class: 'toolbar' },
        status, save, !report.longTargets && element('label', { class: 'check' }, oneScale, 'One scale'), top.element),
      barKey(report), table, element('div', { class: 'toolbar' }, bottom.element), leftOut.list),
    start() {
      store.watch([...filterKeys(), 'sort', 'reversed', 'page', 'oneScale'], draw);
      onWidthChange(drawRows);
    },
    reveal,
  };
}
