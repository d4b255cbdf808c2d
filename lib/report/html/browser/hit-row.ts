// One hit in the table, with its sequence drawn to scale.
import type { PageDomain, PageHit, PageModel } from '../page-data.js';
import { button, countText, element, evalueText, modelHue } from './elements.js';
import { domainSummary, hitDetails } from './hit-details.js';

export interface RowContext {
  models: PageModel[];
  /** Every hit on a sequence, by its place in the input. */
  hitsOn: Map<number, PageHit[]>;
  /** The length of a sequence that fills the column; by default each does. */
  fullLength?: number;
}

/** A domain that stops short of an end of its model is cut square there. One that is not included is hollow. */
export function domainShape(hit: PageHit, domain: PageDomain, model: PageModel): Record<string, string> {
  const percent = (residues: number): string => `${100 * residues / hit.length}%`;
  const { from, to, modelFrom, modelTo } = domain.whole ?? domain;
  const cuts = `${modelFrom > 1 ? ' cut-start' : ''}${modelTo < model.length ? ' cut-end' : ''}`;
  return {
    class: `domain${cuts}${domain.included === false ? ' weak' : ''}`,
    style: `${modelHue(hit.model)}; left: ${percent(from - 1)}; width: ${percent(to - from + 1)}`,
    title: domainSummary(domain, hit, model),
  };
}

/** The best domains of other models lie in a thin lane below. The keyboard opens alignments from the hit's name. */
export function sequenceDrawing(hit: PageHit, context: RowContext, onPick: (domain: PageDomain) => void): HTMLElement {
  const mostOthers = 200;
  const { models, hitsOn, fullLength = hit.length } = context;
  const model = models[hit.model];
  const own = hit.domains.map((domain) => {
    const label = element('span', {}, model.name);
    return button({ ...domainShape(hit, domain, model), tabindex: -1 }, () => onPick(domain), label);
  });
  const others = (hitsOn.get(hit.sequence) ?? [])
    .filter((other) => other !== hit)
    .flatMap((other) => other.domains.map((domain) => ({ other, domain })))
    .slice(0, mostOthers)
    .reverse()
    .map(({ other, domain }) => element('i', domainShape(other, domain, models[other.model])));
  return element('div', { class: 'sequence', style: `width: ${100 * hit.length / fullLength}%` }, ...others, ...own);
}

export function hitRow(hit: PageHit, context: RowContext): HTMLElement {
  const model = context.models[hit.model];
  const details = element('td', { colspan: 7 });
  const detailsRow = element('tr', { class: 'details', hidden: '' }, details);
  const show = (domains?: PageDomain[]): void => {
    details.replaceChildren(...(domains ? hitDetails(hit, model, domains) : []));
    detailsRow.hidden = !domains;
    opener.ariaExpanded = String(Boolean(domains));
  };
  const toggle = (): void => show(detailsRow.hidden ? hit.domains : undefined);
  const opener = button({ class: 'opener', 'aria-expanded': 'false', title: hit.name }, toggle, hit.name);
  const figures = [hit.score.toFixed(1), evalueText(hit.evalue), countText(hit.domainCount), countText(hit.length)];
  return element('tbody', { style: modelHue(hit.model) },
    element('tr', hit.included === false ? { class: 'weak', title: 'Not included: it may be due to chance' } : {},
      element('th', { scope: 'row' }, opener, element('div', { class: 'muted', title: hit.about }, hit.about)),
      element('td', { title: `${model.name} ${model.about}` }, element('span', { class: 'swatch' }), model.name),
      ...figures.map((figure) => element('td', { class: 'figure' }, figure)),
      element('td', {}, sequenceDrawing(hit, context, (domain) => show([domain]))),
    ),
    detailsRow,
  );
}
