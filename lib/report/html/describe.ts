// Hits and models as the page's data.
import { cut, printable } from '../../base/text.js';
import { withAlignments } from '../../engines/aligned-hits.js';
import type { Model } from '../../model/model.js';
import type { AlignedHit, AlignmentRows, Domain, Hit, SearchStart, WholeDomain } from '../../results/records.js';
import { dnaPlace } from '../../sequences/origin.js';
import { engineView } from './engine-views.js';
import { logoStack } from './logo.js';
import type { PageAlignment, PageData, PageDomain, PageHit, PageModel } from './page-data.js';

const MOST_TEXT_BYTES = 1000;
/** With no more models than this, those that have no hit are shown too. */
const FEW_MODELS = 20;
const LOGO_NODES = { perModel: 3000, perPage: 100_000 };

const shown = (...texts: (string | undefined)[]): string =>
  printable(cut(texts.filter(Boolean).join(' · '), MOST_TEXT_BYTES));

function placeOnDna({ sequence: { origin } }: AlignedHit, first: number, last: number): string | undefined {
  if (!origin) return undefined;
  const { strand, from, to } = dnaPlace(origin, first, last);
  const record = origin.cds ? ` of ${shown(origin.cds.dnaName)}` : '';
  return `bases ${from}–${to}${record}, strand ${strand}${origin.frame ? `, frame ${origin.frame}` : ''}`;
}

function describeAlignment(hit: AlignedHit, domain: Domain | WholeDomain, alignment: AlignmentRows): PageAlignment {
  const { sequenceFrom: from, sequenceTo: to, modelFrom, modelTo, score } = domain;
  return { from, to, modelFrom, modelTo, score, dna: placeOnDna(hit, from, to), alignment };
}

function describeDomain(hit: AlignedHit, domain: AlignedHit['domains'][number]): PageDomain {
  const { number, evalue, envelopeFrom, envelopeTo, conditionalEvalue, accuracy, included } = domain;
  const { alignment, whole, wholeAlignment } = domain;
  const certainty = { envelopeFrom, envelopeTo, conditionalEvalue, accuracy, included };
  return {
    number, evalue, ...describeAlignment(hit, domain, alignment), ...certainty,
    whole: whole && wholeAlignment && { ...describeAlignment(hit, whole, wholeAlignment), fragment: whole.fragment },
  };
}

function describeHit(modelPlace: number, hit: AlignedHit): PageHit {
  const { sequence: { index, name, accession, description, length }, score, evalue, domainCount, included } = hit;
  const about = shown(placeOnDna(hit, 1, length), accession, description);
  const domains = hit.domains.map((domain) => describeDomain(hit, domain));
  const figures = { score, evalue, domainCount, included };
  return { sequence: index, name: shown(name), about, length, model: modelPlace, ...figures, domains };
}

function describeModel(search: SearchStart, model: Model, hitCount: number, logoNodes: number): PageModel {
  const { name, accession, description, length, alphabet } = model;
  const emissions = engineView(search).emissions(model);
  const logo = Array.from({ length: logoNodes }, (_, nodeIndex) => logoStack(emissions, nodeIndex));
  const about = shown(accession, description);
  return { name: shown(name), about, length, isNucleic: alphabet === 'nucleic', hitCount, logo };
}

/** `hits` are best first, and `hitCounts` are by the index of the model. */
export function describePage(
  search: SearchStart, hits: readonly Hit[], hitCounts: ReadonlyMap<number, number>,
): PageData {
  const { models } = search;
  const listed = [...new Set([
    ...hits.map(({ model }) => model.index),
    ...(models.length <= FEW_MODELS ? models.keys() : []),
  ])];
  const places = new Map(listed.map((index, place) => [index, place]));
  let nodesLeft = LOGO_NODES.perPage;
  return {
    models: listed.map((index) => {
      const logoNodes = Math.min(models[index].length, LOGO_NODES.perModel, nodesLeft);
      nodesLeft -= logoNodes;
      return describeModel(search, models[index], hitCounts.get(index) ?? 0, logoNodes);
    }),
    hits: hits.map((hit) => describeHit(places.get(hit.model.index) as number, withAlignments(search, hit))),
  };
}
