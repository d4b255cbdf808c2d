// The table of hits, with its filters, sorting and pages.
import type { PageData, PageHit } from '../page-data.js';
import { button, countText, element } from './elements.js';
import { hitRow } from './hit-row.js';

export type HitOrder = (a: PageHit, b: PageHit) => number;

/** The heading row. `onSort` is told the order each time a heading is chosen; choosing it again reverses that. */
export function tableHead({ models }: PageData, onSort: (order: HitOrder) => void): HTMLElement {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const columns: [label: string, firstSort: 'ascending' | 'descending', ascending: HitOrder][] = [
    ['Sequence', 'ascending', (a, b) => compare(a.name, b.name)],
    ['Model', 'ascending', (a, b) => compare(models[a.model].name, models[b.model].name)],
    ['Score', 'descending', (a, b) => a.score - b.score],
    ['E-value', 'ascending', (a, b) => a.evalue - b.evalue],
    ['Domains', 'descending', (a, b) => a.domainCount - b.domainCount],
    ['Length', 'descending', (a, b) => a.length - b.length],
  ];
  const headings = columns.map(([label, firstSort, ascending], column) => {
    const heading = element('th', { scope: 'col', class: column < 2 ? 'name' : 'figure' }, button({}, () => {
      const isAscending = (heading.ariaSort === firstSort) !== (firstSort === 'ascending');
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = isAscending ? 'ascending' : 'descending';
      onSort(isAscending ? ascending : (a, b) => ascending(b, a));
    }, label));
    if (label === 'E-value') heading.ariaSort = firstSort;
    return heading;
  });
  return element('thead', {}, element('tr', {}, ...headings, element('th', { scope: 'col' }, 'Position')));
}

/** The filters' controls, and the test that they stand for at any moment. */
export function hitFilters({ models }: PageData): { controls: HTMLElement[]; test(): (hit: PageHit) => boolean } {
  const words = element('input', { type: 'search', placeholder: 'Name, description or model' });
  const choices = models.map(({ name }, place) => element('option', { value: place }, name));
  const model = element('select', {}, element('option', { value: '' }, 'All'), ...choices);
  const evalue = element('input', { type: 'number', min: 0, step: 'any', placeholder: 'e.g. 1e-5' });
  return {
    controls: [
      element('label', {}, 'Filter', words),
      element('label', {}, 'Only model', model),
      element('label', {}, 'E-value at most', evalue),
    ],
    test() {
      const wanted = words.value.toLowerCase().split(' ');
      return (hit) => {
        const text = `${hit.name} ${hit.about} ${models[hit.model].name} ${models[hit.model].about}`.toLowerCase();
        return wanted.every((word) => text.includes(word))
          && (model.value === '' || hit.model === Number(model.value))
          && (evalue.value === '' || hit.evalue <= evalue.valueAsNumber);
      };
    },
  };
}

export function hitTable(data: PageData): HTMLElement {
  const pageSize = 50;
  const { models, hits } = data;
  const hitsOn = new Map(hits.map(({ sequence }) => [sequence, [] as PageHit[]]));
  for (const hit of hits) hitsOn.get(hit.sequence)?.push(hit);
  let sorted = hits;
  let first = 0;

  const filters = hitFilters(data);
  const sameScale = element('input', { type: 'checkbox', checked: '' });
  const status = element('span', { role: 'status' });
  const previous = button({}, () => show(first - pageSize), 'Previous');
  const next = button({}, () => show(first + pageSize), 'Next');
  const head = tableHead(data, (order) => {
    sorted = hits.toSorted(order);
    show(0);
  });
  const table = element('table', { 'aria-label': 'Hits' }, head);

  function show(start: number): void {
    const matching = sorted.filter(filters.test());
    if (start < 0 || (start > 0 && start >= matching.length)) return;
    first = start;
    const visible = matching.slice(first, first + pageSize);
    const last = first + visible.length;
    const fullLength = sameScale.checked ? Math.max(...visible.map(({ length }) => length)) : undefined;
    // The head stays in place, and so does the keyboard's focus.
    for (const row of Array.from(table.tBodies)) row.remove();
    table.append(...visible.map((hit) => hitRow(hit, { models, hitsOn, fullLength })));
    const range = `${countText(first + 1)}–${countText(last)} of ${countText(matching.length)}`;
    status.textContent = last > 0 ? range : 'No hit passes the filters';
    previous.ariaDisabled = String(first === 0);
    next.ariaDisabled = String(last === matching.length);
  }

  const controls = element('div', { class: 'controls' },
    ...filters.controls,
    element('label', {}, sameScale, 'One scale'),
    element('nav', { 'aria-label': 'Pages of hits' }, status, previous, next),
  );
  for (const control of filters.controls) control.addEventListener('input', () => show(0));
  sameScale.addEventListener('input', () => show(first));
  show(0);
  return element('section', {}, element('h2', {}, 'Hits'), controls, element('div', { class: 'scroller' }, table));
}
