// The alignments that open under a hit.
import type { PageDomain, PageHit } from '../page-data.js';
import { alignmentKey, alignmentView } from './alignment.js';
import { domainBar, domainFacts, type Opened, type Opener, placeFacts } from './domains.js';
import { type Child, element, factLine, labelled, menu } from './elements.js';
import { counted, rangeText } from './text.js';
import { lane, zoomable } from './track.js';
import type { Report } from './view.js';

/** The hits of other models on the same sequence, best first. Long targets have a map of their own. */
export function neighbours({ hitsOn, longTargets }: Report, hit: PageHit): PageHit[] {
  if (longTargets) return [];
  return (hitsOn.get(hit.sequence) ?? []).filter((other) => other !== hit && other.domains.length > 0);
}

export function domainView(report: Report, hit: PageHit, domain: PageDomain, room: number): Child[] {
  const { envelope, conditionalEvalue, accuracy } = domain;
  const isLocal = !report.longTargets;
  return [
    element('h3', {}, ...factLine(...domainFacts(report, hit, domain))),
    element('p', { class: 'muted' }, ...factLine(
      isLocal && envelope && `envelope ${rangeText({ from: envelope[0], to: envelope[1] })}`,
      isLocal && conditionalEvalue && `conditional E = ${conditionalEvalue}`,
      accuracy && `accuracy ${accuracy}`,
    )),
    alignmentView(domain, room, report.longTargets),
  ];
}

/** Nothing, if the next domain shown is another piece of the same whole one. */
export function wholeView(report: Report, hit: PageHit, [{ whole }, next]: PageDomain[], room: number): Child[] {
  if (!whole || (whole.from === next?.whole?.from && whole.to === next.whole.to)) return [];
  const facts = factLine(whole.fragment ? 'Fragment of a domain' : 'Whole domain', ...placeFacts(report, hit, whole));
  return [element('h3', {}, ...facts), alignmentView(whole, room)];
}

export function missingDomainsText({ domainCount, domains, reportedCount = domains.length }: PageHit): string {
  const [unreported, dropped] = [domainCount - reportedCount, reportedCount - domains.length];
  if (reportedCount === 0) {
    return 'The whole sequence meets the thresholds, but no domain of it does. The tsv format has no row for it.';
  }
  return [
    unreported > 0 && `Not reported under the search's rules: ${counted(unreported, 'domain')}.`,
    dropped > 0 && `Left out to keep the page small, and not saved as tsv: the weakest ${counted(dropped, 'domain')}.`,
  ].filter((text) => text).join(' ');
}

export function alignmentsOf(report: Report, { hit, domain }: Opened, room: number): HTMLElement {
  const domains = domain ? [domain] : hit.domains;
  return element('div', { style: report.colours[hit.model] },
    ...domains.flatMap((shown, at) =>
      [...domainView(report, hit, shown, room), ...wholeView(report, hit, domains.slice(at, at + 2), room)]),
    element('p', { class: 'muted' }, missingDomainsText(hit)),
    domains.length > 0 && alignmentKey(domains));
}

/** Whatever a click on a bar opens, the keyboard opens from this menu. */
export function domainMenu(report: Report, hit: PageHit, open: Opener): [HTMLSelectElement, Opened[]] {
  const mostNeighbours = 200;
  const choices = [hit, ...neighbours(report, hit).slice(0, mostNeighbours)].flatMap((listed): Opened[] =>
    [{ hit: listed }, ...(listed.domains.length > 1 ? listed.domains.map((domain) => ({ hit: listed, domain })) : [])]);
  const made = menu('domain', choices.map(({ hit: { model, domains }, domain }, at) => {
    const what = domain ? `domain ${domain.number}, ${rangeText(domain)}` : counted(domains.length, 'domain');
    return [at, `${report.models[model].name}: ${what}`];
  }));
  made.addEventListener('input', () => open(choices[made.selectedIndex]));
  return [made, choices];
}

/** `open` is told what the reader chooses. `show` puts it there, and leaves the menu and the zoom as they are. */
export function hitDetails(
  report: Report, hit: PageHit, room: number, open: Opener,
): { parts: Child[]; show(opened: Opened): void } {
  const [choice, choices] = domainMenu(report, hit, open);
  const alignments = element('div');
  const bars = hit.domains.map((domain) => domainBar(report, hit, domain, open));
  const isCrowded = bars.length > 1 && bars.some(({ from, to }) => to - from < hit.length / 30);
  const chooser = choices.length > 1 && labelled('Alignments of', choice);
  return {
    parts: [
      isCrowded
        ? zoomable(`the domains of ${hit.name}`, hit.length, chooser, [lane('own', hit.length, bars)])
        : element('div', { class: 'toolbar' }, chooser),
      alignments,
    ],
    show(opened) {
      choice.selectedIndex = choices.findLastIndex((listed) =>
        listed.hit === opened.hit && (!listed.domain || listed.domain === opened.domain));
      alignments.replaceChildren(alignmentsOf(report, opened, room));
    },
  };
}
