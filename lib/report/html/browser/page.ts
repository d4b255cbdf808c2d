// Where the page's script starts.
import type { PageData } from '../page-data.js';
import { element } from './elements.js';
import { hitTable } from './hit-table.js';
import { modelPanel } from './model-panel.js';

export function showPage(): void {
  const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
  document.querySelector('main')?.append(
    data.models.length > 0 ? modelPanel(data.models) : '',
    data.hits.length > 0 ? hitTable(data) : element('p', { class: 'notice' }, 'No hit meets the thresholds.'),
  );
}
