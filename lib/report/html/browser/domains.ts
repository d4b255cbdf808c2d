// A domain in words, and as a bar.
import type { PageAlignment, PageDomain, PageHit } from '../page-data.js';
import { countText, rangeText, strandText } from './text.js';
import type { Bar } from './track.js';
import type { Report } from './view.js';

/** What is open under a row: the alignments of a hit on its sequence, or only that of one domain. */
export interface Opened {
  hit: PageHit;
  domain?: PageDomain;
}

export type Opener = (opened: Opened) => void;

/** On a long target, the place on the DNA as given. */
export function placeOf({ longTargets }: Report, aligned: PageAlignment): NonNullable<PageAlignment['dna']> {
  return (longTargets && aligned.dna) || { strand: '+', from: aligned.from, to: aligned.to };
}

export function placeFacts(report: Report, hit: PageHit, aligned: PageAlignment): string[] {
  const dna = report.longTargets ? placeOf(report, aligned) : aligned.dna;
  const nodes = rangeText({ from: aligned.modelFrom, to: aligned.modelTo });
  return [
    ...(report.longTargets ? [] : [`residues ${rangeText(aligned)}`]),
    ...(dna ? [`bases ${rangeText(dna)} (${strandText(dna.strand)})`] : []),
    `nodes ${nodes} of ${countText(report.models[hit.model].length)}`,
    `${aligned.score} bits`,
  ];
}

export function domainFacts(report: Report, hit: PageHit, domain: PageDomain): string[] {
  const { name } = report.models[hit.model];
  return [
    report.longTargets ? name : `${name} domain ${countText(domain.number)} of ${countText(hit.domainCount)}`,
    ...placeFacts(report, hit, domain),
    `E = ${domain.evalue}`,
    ...(domain.included === false ? ['not included'] : []),
  ];
}

/** A domain that stops short of an end of its model is cut square there. One that is not included is hollow. */
export function domainBar(report: Report, hit: PageHit, domain: PageDomain, open: Opener): Bar {
  const model = report.models[hit.model];
  const drawn = domain.whole ?? domain;
  const { from, to } = placeOf(report, drawn);
  const cuts = [drawn.modelFrom > 1 && 'cut-start', drawn.modelTo < model.length && 'cut-end'];
  return {
    from,
    to,
    colour: report.colours[hit.model],
    classes: [...cuts, domain.included === false && 'weak'].filter((name) => name).join(' '),
    label: model.name,
    title: () => domainFacts(report, hit, domain).join(' · '),
    pick: () => open({ hit, domain }),
  };
}
