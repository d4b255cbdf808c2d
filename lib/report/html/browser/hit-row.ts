// One hit in the table, with its sequence drawn to scale.
import type { PageHit } from '../page-data.js';
import type { Column } from './columns.js';
import { domainBar, type Opened, type Opener } from './domains.js';
import { button, type Child, element, factLine, fill } from './elements.js';
import { hitDetails, neighbours } from './hit-details.js';
import { counted, rangeText, strandText, wordsOf } from './text.js';
import { type Bar, lane, packLanes } from './track.js';
import type { Report } from './view.js';

export interface RowLayout {
  columns: Column[];
  /** What is open under each row. It outlasts the rows. */
  opened: Map<PageHit, Opened>;
  /** How many characters of an alignment fit across the table. */
  room: number;
  /** The length of a sequence that fills the column; by default each does. */
  fullLength?: number;
}

export function withWordsMarked(text: string, words: string[]): Child[] {
  if (words.length === 0) return [text];
  const pattern = new RegExp(`(${words.map((word) => word.replace(/[^\w]/g, '\\$&')).join('|')})`, 'i');
  return text.split(pattern).map((part, at) => (at % 2 ? element('mark', {}, part) : part));
}

/** The domains of other models lie in thin lanes below, the best first. */
export function sequenceDrawing(report: Report, hit: PageHit, layout: RowLayout, open: Opener): Child[] {
  const [mostLanes, mostOthers] = [4, 1000];
  const { length } = hit;
  const { fullLength = length } = layout;
  const barsOf = (drawn: PageHit): Bar[] => drawn.domains.map((domain) => domainBar(report, drawn, domain, open));
  const others = neighbours(report, hit).flatMap(barsOf);
  const lanes = packLanes(others.slice(0, mostOthers), mostLanes);
  const undrawn = others.length - lanes.flat().length;
  const style = `width: ${Math.min(100 * length / fullLength, 100)}%`;
  return [
    element('div', { class: 'sequence', style, 'aria-hidden': 'true' },
      lane('own', length, barsOf(hit)), ...lanes.map((bars) => lane('other', length, bars))),
    element('div', { class: 'muted' }, ...factLine(
      length > fullLength && `Not to scale: ${Number((length / fullLength).toPrecision(2))} times as long`,
      undrawn > 0 && `${counted(undrawn, 'more domain')} of other models`,
    )),
  ];
}

/** A hit is a speck on a long target, so its row shows which part of the model it matches. */
export function modelDrawing(report: Report, hit: PageHit, open: Opener): HTMLElement {
  const { length } = report.models[hit.model];
  const bars = hit.domains.map((domain) => {
    const nodes = { from: domain.modelFrom, to: domain.modelTo };
    return { ...domainBar(report, hit, domain, open), ...nodes, label: rangeText(nodes) };
  });
  return element('div', { class: 'sequence', 'aria-hidden': 'true' }, lane('own', length, bars));
}

/** The name goes into `opener`, which comes first. */
export function sequenceCell({ samples, store: { view } }: Report, hit: PageHit, opener: HTMLElement): HTMLElement {
  const { name, about, sample, dna } = hit;
  const words = view.searchIn ? [] : wordsOf(view.text);
  return element('th', { scope: 'row' },
    fill(opener, {}, [element('span', {}, ...withWordsMarked(name, words))]),
    element('div', { class: words.length > 0 ? 'about' : 'about brief' }, ...withWordsMarked(about, words)),
    element('div', { class: 'muted' }, ...factLine(
      sample !== undefined && `in ${samples?.[sample].name}`,
      dna?.record && element('span', {}, ...withWordsMarked(dna.record, words)),
      dna && `${rangeText(dna)} (${strandText(dna.strand)})`,
      dna?.frame !== undefined && `frame ${dna.frame}`,
    )));
}

export function modelCell({ models, store: { view } }: Report, hit: PageHit): HTMLElement {
  const { name, about } = models[hit.model];
  const words = view.searchIn ? wordsOf(view.text) : [];
  return element('td', { class: 'model' },
    element('div', { class: 'named' }, element('span', {}, ...withWordsMarked(name, words))),
    models.length > 1
    && element('div', { class: words.length > 0 ? 'muted' : 'muted brief' }, ...withWordsMarked(about, words)));
}

export function hitRow(report: Report, hit: PageHit, layout: RowLayout): HTMLElement {
  const { columns, opened, room } = layout;
  const cell = element('td', { colspan: columns.length + 1 });
  const detailsRow = element('tr', { class: 'details' }, cell);
  const opener = button({ class: 'opener' }, () => open(opened.has(hit) ? undefined : { hit }));
  let details: ReturnType<typeof hitDetails> | undefined;
  function open(chosen: Opened | undefined): void {
    if (chosen) {
      opened.set(hit, chosen);
      if (!details) fill(cell, {}, (details = hitDetails(report, hit, room, open)).parts);
      details.show(chosen);
    } else {
      opened.delete(hit);
      details = undefined;
      cell.replaceChildren();
    }
    detailsRow.hidden = !chosen;
    opener.ariaExpanded = String(Boolean(chosen));
  }
  open(opened.get(hit));

  const hasDomain = hit.domains.length > 0;
  const doubt = hasDomain ? hit.included === false && 'Not included: may be chance' : 'No reported domain';
  const drawing = report.longTargets ? [modelDrawing(report, hit, open)] : sequenceDrawing(report, hit, layout, open);
  return element('tbody', { style: report.colours[hit.model] },
    element('tr', { class: doubt && 'weak' },
      sequenceCell(report, hit, opener),
      modelCell(report, hit),
      ...columns.map(({ label, figure }) =>
        figure && element('td', { class: 'figure', 'data-label': label }, figure(hit))),
      element('td', { class: 'drawing' },
        ...(hasDomain ? drawing : []), doubt && element('span', { class: 'tag' }, doubt))),
    detailsRow);
}
