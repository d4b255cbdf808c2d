// Which hits are shown: the controls, and the test that they stand for.
import type { PageHit } from '../page-data.js';
import { button, element, labelled, menu } from './elements.js';
import { counted, countText, hasWords, inNameOrder, parseLimit, wordsOf } from './text.js';
import { bound, filterKeys, type Filters, noFilters, type Report } from './view.js';

export type Filtered = Pick<PageHit, 'name' | 'about' | 'dna' | 'model' | 'sample' | 'evalue'>;

/** Words are sought only in text that a row shows, and the limit is held to the E-value as the row shows it. */
export function hitTest({ models }: Report, filters: Filters): (hit: Filtered) => boolean {
  const words = wordsOf(filters.text);
  const limit = parseLimit(filters.evalue);
  const textsOf = ({ name, about, dna, model }: Filtered): (string | undefined)[] =>
    (filters.searchIn ? [models[model].name, models[model].about] : [name, about, dna?.record]);
  return (hit) => (filters.model === '' || hit.model === Number(filters.model))
    && (filters.sample === '' || hit.sample === Number(filters.sample))
    && !(Number(hit.evalue) > limit)
    && hasWords(words, ...textsOf(hit));
}

export function filteredHits(report: Report, filters: Filters = report.store.view): PageHit[] {
  const passes = hitTest(report, filters);
  return report.hits.filter((hit) => (hit.domains.length > 0 || filters.withoutDomain !== '') && passes(hit));
}

/** In order of name, each with its number of hits. */
export function namedChoices(items: { name: string; hitCount: number }[]): [number, string][] {
  return inNameOrder(items).map((place) => [place, `${items[place].name} (${countText(items[place].hitCount)})`]);
}

export function limitControl({ store }: Report): HTMLElement {
  const input = bound(store, element('input', { name: 'evalue', placeholder: 'e.g. 1e-5', spellcheck: 'false' }));
  const fault = element('span', { class: 'fault', role: 'alert' });
  store.watch(['evalue'], () => {
    const isUnread = Number.isNaN(parseLimit(store.view.evalue));
    input.ariaInvalid = String(isUnread);
    fault.textContent = isUnread ? 'Not used. Write 0.001 or 1e-5.' : '';
  });
  return labelled('E-value at most', input, fault);
}

/** It is there only while the other filters let such hits through. */
export function withoutDomainControl(report: Report): HTMLElement {
  const { store } = report;
  const text = element('span');
  const box = bound(store, element('input', { type: 'checkbox', name: 'withoutDomain' }));
  const label = element('label', { class: 'check' }, box, text);
  store.watch(filterKeys(), () => {
    const hits = filteredHits(report, { ...store.view, withoutDomain: 'on' });
    const count = hits.filter(({ domains }) => domains.length === 0).length;
    text.textContent = `Show ${counted(count, 'hit')} without a reported domain`;
    label.hidden = count === 0;
  });
  return label;
}

export function filterControls(report: Report): HTMLElement {
  const { store, models, samples } = report;
  const placeholder = 'Name or description';
  const text = bound(store, element('input', { type: 'search', name: 'text', placeholder, spellcheck: 'false' }));
  const clear = button({ class: 'plain' }, () => {
    store.change({ ...noFilters(), page: '' });
    text.focus();
  }, 'Clear filters');
  store.watch(filterKeys(), () => clear.hidden = filterKeys().every((key) => store.view[key] === ''));
  const hasSeveral = models.length > 1;
  return element('div', { class: 'controls', role: 'search' },
    labelled('Find', text),
    hasSeveral && labelled('Among', bound(store, menu('searchIn', [['', 'Sequences'], ['models', 'Models']]))),
    hasSeveral && labelled('Model', bound(store, menu('model', [['', 'All'], ...namedChoices(models)]))),
    samples && labelled('Sample', bound(store, menu('sample', [['', 'All'], ...namedChoices(samples)]))),
    limitControl(report),
    withoutDomainControl(report),
    clear);
}
