// A search as the page's data, within the limits on the page's size.
import { fixed, general } from '../../base/numbers.js';
import { byteLength } from '../../base/text.js';
import type { Hit, SearchStart } from '../../results/records.js';
import { tsvHeader } from '../tsv.js';
import { byEvalue } from './best-hits.js';
import { describeHit, shown, tsvColumnsOf } from './describe-hits.js';
import { engineView } from './engine-views.js';
import { roundsText } from './header.js';
import { type HitCounts, packCounts } from './hit-counts.js';
import { describeLogo } from './logo.js';
import type { PageHits } from './page-hits.js';
import type { NamedHit, PackedCounts, PageData, PageModel } from './page-data.js';

/** With no more models than this, those that have no hit are shown too. */
const FEW_MODELS = 20;
const LOGO_NODES = { perModel: 3000, perPage: 100_000 };
const HEAT_MAP_BYTES = { counts: 4 * 2 ** 20, namedHits: 2 * 2 ** 20 };

function describeModel(search: SearchStart, index: number, counts: HitCounts): PageModel {
  const { name, accession, description, length } = search.models[index];
  const rounds = search.rounds && roundsText([search.rounds[index]]);
  return { name: shown(name), about: shown(description, accession), length, hitCount: counts.byModel[index], rounds };
}

/** By the index of the model. The families that are in most samples come first, until the room runs out. */
function heatMapColumns(search: SearchStart, counts: HitCounts): Map<number, PackedCounts> {
  const families = Array.from(counts.byModelAndSample, ([index, cells]) =>
    ({ index, cells, samples: cells.reduce((sum, count) => sum + Math.sign(count), 0) }));
  const columns = new Map<number, PackedCounts>();
  let bytesLeft = HEAT_MAP_BYTES.counts;
  for (const { index, cells } of families.sort((a, b) => b.samples - a.samples || a.index - b.index)) {
    const packed = packCounts(cells);
    bytesLeft -= packed.length + byteLength(JSON.stringify(describeModel(search, index, counts)));
    if (bytesLeft < 0) break;
    columns.set(index, packed);
  }
  return columns;
}

/** As many as there is room for, of the models that the page has. */
function namedHits(found: PageHits, modelPlaces: Map<number, number>): NamedHit[] {
  let bytesLeft = HEAT_MAP_BYTES.namedHits;
  return found.nextBest().filter(({ model }) => modelPlaces.has(model.index))
    .map((hit): NamedHit => [
      shown(hit.sequence.name), modelPlaces.get(hit.model.index) as number, found.counts.samplePlace(hit) as number,
      fixed(hit.score, 1), general(hit.evalue, 2),
    ])
    .filter((named) => (bytesLeft -= byteLength(JSON.stringify(named))) >= 0);
}

/** Numbers the distinct values from 0, in the order in which they first come. */
function placesOf<Value>(values: Value[]): Map<Value, number> {
  return new Map(Array.from(new Set(values), (value, place) => [value, place]));
}

export function describePage(search: SearchStart, found: PageHits): PageData {
  const { models, samples, longTargets } = search;
  const { counts } = found;
  const hits = found.best().toSorted(byEvalue);
  const heatMap = heatMapColumns(search, counts);
  const modelPlaces = placesOf([
    ...hits.map(({ model }) => model.index), ...heatMap.keys(), ...(models.length <= FEW_MODELS ? models.keys() : []),
  ]);
  // The two strands of a long target are drawn as one sequence.
  const keyOf = ({ sequence: { sample, index, name, length } }: Hit): string =>
    JSON.stringify([sample, ...(longTargets ? [name, length] : [index])]);
  const sequencePlaces = placesOf(hits.map(keyOf));
  const columns = tsvColumnsOf(search, hits);
  let nodesLeft = LOGO_NODES.perPage;
  return {
    models: Array.from(modelPlaces.keys(), (index) => {
      const nodes = Math.min(models[index].length, LOGO_NODES.perModel, nodesLeft);
      nodesLeft -= nodes;
      const logo = nodes > 0 ? describeLogo(engineView(search).emissions(models[index]), nodes) : undefined;
      return { ...describeModel(search, index, counts), logo };
    }),
    hits: hits.map((hit) => ({
      sequence: sequencePlaces.get(keyOf(hit)) as number,
      model: modelPlaces.get(hit.model.index) as number,
      sample: counts.samplePlace(hit),
      ...describeHit(search, hit, columns),
    })),
    tsvHeader: tsvHeader(columns),
    samples: samples?.map((name, place) => ({ name: shown(name), hitCount: counts.bySample[place] })),
    heatMap: samples && {
      families: Array.from(heatMap, ([index, packed]) => [modelPlaces.get(index) as number, packed]),
      familyCount: counts.byModelAndSample.size,
      namedHits: namedHits(found, modelPlaces),
    },
    longTargets,
  };
}
