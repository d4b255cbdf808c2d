// What the bars in the table mean. It names only the kinds that this page has.
import { element } from './elements.js';
import { neighbours } from './hit-details.js';
import type { Report } from './view.js';

export function barKey(report: Report): HTMLElement {
  const { hits, longTargets } = report;
  const entry = (kind: string, classes: string, text: string): HTMLElement =>
    element('li', {}, element('span', { class: `lane ${kind}` }, element('i', { class: `bar ${classes}` })), text);
  return element('ul', { class: 'key bars' },
    entry('own', '', `${longTargets ? 'a match' : 'a domain'}: click for its alignment`),
    entry('own', 'cut-end', 'square end: stops short of the model\'s end'),
    hits.some(({ domains }) => domains.some(({ included }) => included === false))
    && entry('own', 'weak', 'hollow: not included, may be chance'),
    hits.some((hit) => neighbours(report, hit).length > 0) && entry('other', '', 'thin: a domain of another model'));
}
