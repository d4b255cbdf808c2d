// Where the page's script starts.
import type { PageData } from '../page-data.js';
import { modelColours } from './colours.js';
import { dnaMap } from './dna-map.js';
import { element, fill, groupsOf } from './elements.js';
import { heatMap } from './heat-map.js';
import { hitTable } from './hit-table.js';
import { modelPanel } from './model-panel.js';
import { createStore } from './view.js';

export function showPage(): void {
  const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
  const hitsOn = groupsOf(data.hits, ({ sequence }) => sequence);
  const report = { ...data, hitsOn, colours: modelColours(data.models, hitsOn), store: createStore(data) };
  const table = data.hits.length > 0 ? hitTable(report) : undefined;
  const samples = table && data.heatMap && heatMap(report, data.heatMap, table.reveal);
  const overview = samples?.element ?? (table && data.longTargets && dnaMap(report, table.reveal));
  fill(document.querySelector('main') as HTMLElement, {}, [
    overview,
    data.models.length > 0 && modelPanel(report, !overview),
    table?.element ?? element('p', { class: 'notice' }, 'No hit meets the thresholds.'),
  ]);
  samples?.start();
  table?.start();
}
