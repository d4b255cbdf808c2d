// The heat map of samples by families: its counts, and the controls that choose its rows and columns.
import type { PackedCounts, PageHeatMap, PageSample } from '../page-data.js';
import { element, labelled, menu } from './elements.js';
import { heatGrid, shadeOf } from './heat-grid.js';
import { counted, countText, hasWords, inNameOrder, wordsOf } from './text.js';
import { noFilters, type Report } from './view.js';

export interface Family {
  /** Its place in the page's models. */
  model: number;
  name: string;
  about: string;
  counts: Uint32Array;
  /** How many samples have it. */
  spread: number;
}

export function unpackCounts(packed: PackedCounts, samples: number): Uint32Array {
  const counts = new Uint32Array(samples);
  let at = 0;
  for (const [, repeats, letter, count] of packed.matchAll(/(\d*)(?:([a-z])|\((\d+)\))/g)) {
    counts.fill(letter ? parseInt(letter, 36) - 10 : Number(count), at, at += Number(repeats || 1));
  }
  return counts;
}

/** The orders of the families, the default first. Those that tell samples apart are in about half of them. */
export function familyOrders({ models }: Report, families: Family[], samples: number): Record<string, () => Family[]> {
  const by = (key: (family: Family) => number) => () => families.toSorted((a, b) => key(a) - key(b));
  return {
    'Most hits': by(({ model }) => -models[model].hitCount),
    'In most samples': by(({ spread }) => -spread),
    'In fewest samples': by(({ spread }) => spread),
    'In some, not others': by(({ spread }) => Math.abs(spread - samples / 2)),
    Name: () => inNameOrder(families).map((place) => families[place]),
  };
}

export function sampleOrders(samples: PageSample[]): Record<string, () => number[]> {
  return {
    'As given': () => [...samples.keys()],
    'Most hits': () => [...samples.keys()].sort((a, b) => samples[b].hitCount - samples[a].hitCount),
    Name: () => inNameOrder(samples),
  };
}

export function shadeKey(): HTMLElement {
  const steps = ['0', '1', '2–3', '4–9', '10–29', '30+'];
  return element('ul', { class: 'key' }, element('li', {}, 'Sequences with a domain of the family:'),
    ...steps.map((step) => element('li', { class: `shade ${shadeOf(parseInt(step))}` }, step)));
}

export function heatMap(report: Report, map: PageHeatMap, reveal: () => void): { element: HTMLElement; start(): void } {
  const { models, samples = [], store } = report;
  const families = map.families.map(([model, packed]): Family => {
    const counts = unpackCounts(packed, samples.length);
    return { ...models[model], model, counts, spread: counts.reduce((sum, count) => sum + Math.sign(count), 0) };
  });
  const grid = heatGrid(samples, (sample, family) => {
    store.change({ ...noFilters(), page: '', sample: String(sample ?? ''), model: String(family?.model ?? '') });
    reveal();
  });
  const [ofFamilies, ofSamples] = [familyOrders(report, families, samples.length), sampleOrders(samples)];
  const orderMenu = (name: string, orders: object): HTMLSelectElement =>
    menu(name, Object.keys(orders).map((label) => [label, label]));
  const [familyOrder, sampleOrder] = [orderMenu('familyOrder', ofFamilies), orderMenu('sampleOrder', ofSamples)];
  const familyText = element('input', { type: 'search', name: 'familyText', placeholder: 'Name or description' });
  const sampleText = element('input', { type: 'search', name: 'sampleText', placeholder: 'Name' });
  const size = element('b');

  function draw(): void {
    const [familyWords, sampleWords] = [wordsOf(familyText.value), wordsOf(sampleText.value)];
    const columns = ofFamilies[familyOrder.value]().filter(({ name, about }) => hasWords(familyWords, name, about));
    const rows = ofSamples[sampleOrder.value]().filter((sample) => hasWords(sampleWords, samples[sample].name));
    size.textContent = `${counted(rows.length, 'sample')} × ${counted(columns.length, 'family', 'families')}`;
    grid.show(rows, columns);
  }

  const controls = element('div', { class: 'controls' },
    labelled('Find families', familyText), labelled('Order of families', familyOrder),
    labelled('Find samples', sampleText), labelled('Order of samples', sampleOrder));
  controls.addEventListener('input', draw);
  const leftOut = families.length < map.familyCount && element('p', { class: 'notice' },
    `To keep the page small, these are the ${countText(families.length)} of ${countText(map.familyCount)} families `,
    'that are in most samples.');
  return {
    element: element('section', { id: 'heat-map' }, element('h2', {}, 'Samples by families'), controls, leftOut,
      element('div', { class: 'toolbar' }, size, shadeKey()), ...grid.parts),
    start: draw,
  };
}
