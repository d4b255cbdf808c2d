// The alignments that open under a hit.
import type { PageAlignment, PageDomain, PageHit, PageModel } from '../page-data.js';
import { type Child, countText, element, evalueText } from './elements.js';

/** Residues marked as identical to the consensus, or as scoring above 0. */
export function markedResidues(residues: string, match: string): Child[] {
  return Array.from(match.matchAll(/ +|\++|[^ +]+/g), ({ 0: run, index }) => {
    const text = residues.slice(index, index + run.length);
    return run[0] === ' ' ? text : element('span', { class: run[0] === '+' ? 'similar' : 'identical' }, text);
  });
}

/** Marked residues, shaded where the posterior probability of their place is below 0.85, and more so below 0.55. */
export function shadedResidues(residues: string, match: string, posteriors: string): Child[] {
  if (!posteriors) return markedResidues(residues, match);
  const runs = Array.from(posteriors.matchAll(/([0-5]+)|([6-8]+)|[^0-8]+/g));
  return runs.flatMap(({ 0: run, 1: low, 2: middling, index }) => {
    const marked = markedResidues(residues.slice(index, index + run.length), match.slice(index, index + run.length));
    return low || middling ? [element('span', { class: low ? 'uncertain doubtful' : 'uncertain' }, ...marked)] : marked;
  });
}

export function shadingKey(): HTMLElement {
  return element('p', { class: 'muted' },
    'PP is the probability that a residue is in its right place, from 0 to 9 and *. Shaded: ',
    element('span', { class: 'uncertain' }, 'below 85%'), ', ',
    element('span', { class: 'uncertain doubtful' }, 'below 55%'), '.');
}

/** Each row of a block stands between the positions of its first and last node or residue. */
export function alignmentView({ alignment, from, to, modelFrom, modelTo }: PageAlignment): HTMLElement {
  const blockColumns = 100;
  const width = String(Math.max(to, modelTo)).length;
  const margin = (label: string, position: number | '' = ''): string =>
    `${label.padEnd(9)}${String(position).padStart(width)} `;
  const view = element('pre', { tabindex: 0 });
  for (let start = 0, node = modelFrom, residue = from; start < alignment.model.length; start += blockColumns) {
    const [model, match, sequence, structure, reference, posteriors]
      = (['model', 'match', 'sequence', 'structure', 'reference', 'posteriors'] as const)
        .map((row) => alignment[row]?.slice(start, start + blockColumns) ?? '');
    const nextNode = node + model.replaceAll('.', '').length;
    const nextResidue = residue + sequence.replaceAll('-', '').length;
    view.append(element('div', {},
      structure && `${margin('CS')}${structure}\n`,
      reference && `${margin('RF')}${reference}\n`,
      `${margin('model', node)}${model} ${nextNode - 1}\n${margin('')}${match}\n${margin('sequence', residue)}`,
      ...shadedResidues(sequence, match, posteriors),
      ` ${nextResidue - 1}`,
      posteriors && `\n${margin('PP')}${posteriors}`,
    ));
    [node, residue] = [nextNode, nextResidue];
  }
  return view;
}

export function domainSummary(domain: PageDomain, { domainCount }: PageHit, model: PageModel): string {
  return [
    `${model.name} domain ${domain.number} of ${domainCount}`,
    `residues ${domain.from}–${domain.to}`,
    domain.envelopeFrom && `envelope ${domain.envelopeFrom}–${domain.envelopeTo}`,
    domain.dna,
    `nodes ${domain.modelFrom}–${domain.modelTo} of ${model.length}`,
    `${domain.score.toFixed(1)} bits`,
    `E = ${evalueText(domain.evalue)}`,
    domain.conditionalEvalue !== undefined && `conditional E = ${evalueText(domain.conditionalEvalue)}`,
    domain.accuracy !== undefined && `accuracy ${domain.accuracy.toFixed(2)}`,
    domain.included === false && 'not included',
  ].filter(Boolean).join(' · ');
}

/** Nothing, if the next domain shown is another piece of the same whole one. */
export function wholeView({ whole }: PageDomain, next: PageDomain | undefined, model: PageModel): HTMLElement[] {
  if (!whole || (whole.from === next?.whole?.from && whole.to === next.whole.to)) return [];
  const summary = [
    whole.fragment ? 'Fragment of a domain' : 'Whole domain',
    `residues ${whole.from}–${whole.to}`,
    whole.dna,
    `nodes ${whole.modelFrom}–${whole.modelTo} of ${model.length}`,
    `${whole.score.toFixed(1)} bits`,
  ];
  return [element('h3', {}, summary.filter(Boolean).join(' · ')), alignmentView(whole)];
}

export function hitDetails(hit: PageHit, model: PageModel, domains: PageDomain[]): HTMLElement[] {
  const missing = hit.domainCount - hit.domains.length;
  return [
    element('p', { class: 'muted' }, hit.about),
    ...(domains.some(({ alignment }) => alignment.posteriors) ? [shadingKey()] : []),
    ...domains.flatMap((domain, at) => [
      element('h3', {}, domainSummary(domain, hit, model)), alignmentView(domain),
      ...wholeView(domain, domains[at + 1], model),
    ]),
    element('p', { class: 'muted' }, missing > 0 ? `Weaker domains not shown: ${countText(missing)}.` : ''),
  ];
}
