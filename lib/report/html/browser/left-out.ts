// Tells of the hits that a chosen model, sample or cell of the heat map has, and for which the table has no row.
import { element, factLine, fill } from './elements.js';
import { filteredHits, hitTest } from './filters.js';
import { unpackCounts } from './heat-map.js';
import { counted, countText } from './text.js';
import { filterKeys, noFilters, type Report } from './view.js';

/** How many hits the chosen model and sample have in the whole search. Undefined if the page does not know. */
export function chosenCount({ models, samples = [], heatMap, store: { view } }: Report): number | undefined {
  const [model, sample] = [Number(view.model), Number(view.sample)];
  if (!view.sample) return view.model ? models[model].hitCount : undefined;
  if (!view.model) return samples[sample].hitCount;
  const packed = heatMap?.families.find(([place]) => place === model)?.[1];
  return packed === undefined ? undefined : unpackCounts(packed, samples.length)[sample];
}

export function leftOutHits(report: Report): { notice: HTMLElement; list: HTMLElement } {
  const mostListed = 500;
  const { models, samples = [], heatMap, store } = report;
  const named = (heatMap?.namedHits ?? [])
    .map(([name, model, sample, score, evalue]) => ({ name, about: '', model, sample, score, evalue }));
  const notice = element('p', { class: 'notice' });
  const list = element('ul', { class: 'named-hits', 'aria-label': 'Hits that the page only names' });
  store.watch(filterKeys(), () => {
    const { model, sample } = store.view;
    const total = chosenCount(report) ?? 0;
    const held = filteredHits(report, { ...noFilters(), model, sample }).length;
    const listed = held < total ? named.filter(hitTest(report, store.view)).slice(0, mostListed) : [];
    const whose = `${model && ` of ${models[Number(model)].name}`}${sample && ` in ${samples[Number(sample)].name}`}`;
    notice.hidden = held >= total;
    fill(notice, {}, [
      `The search found ${counted(total, 'hit')}${whose}. The table has room for ${held ? countText(held) : 'none'}`,
      listed.length > 0 && `, and the list below it names ${countText(listed.length)}`,
      '; ', element('code', {}, '--format tsv'), ' gives all.',
    ]);
    fill(list, {}, listed.map((hit) => element('li', {}, ...factLine(
      element('b', {}, hit.name), `in ${samples[hit.sample].name}`, models[hit.model].name,
      `${hit.score} bits`, `E = ${hit.evalue}`,
    ))));
  });
  return { notice, list };
}
