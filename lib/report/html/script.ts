// The page's script, as the source text of the functions in browser/.
// So that this text is complete, bundled or not, those modules hold nothing but exported function declarations,
// and import values only from each other.
import * as alignment from './browser/alignment.js';
import * as colours from './browser/colours.js';
import * as columns from './browser/columns.js';
import * as dnaMap from './browser/dna-map.js';
import * as domains from './browser/domains.js';
import * as elements from './browser/elements.js';
import * as filters from './browser/filters.js';
import * as heatGrid from './browser/heat-grid.js';
import * as heatMap from './browser/heat-map.js';
import * as hitDetails from './browser/hit-details.js';
import * as hitRow from './browser/hit-row.js';
import * as hitTable from './browser/hit-table.js';
import * as key from './browser/key.js';
import * as leftOut from './browser/left-out.js';
import * as logo from './browser/logo.js';
import * as modelPanel from './browser/model-panel.js';
import * as page from './browser/page.js';
import * as pager from './browser/pager.js';
import * as save from './browser/save.js';
import * as text from './browser/text.js';
import * as track from './browser/track.js';
import * as view from './browser/view.js';

const MODULES = [
  alignment, colours, columns, dnaMap, domains, elements, filters, heatGrid, heatMap, hitDetails, hitRow, hitTable,
  key, leftOut, logo, modelPanel, page, pager, save, text, track, view,
];

export function pageScript(): string {
  return `${MODULES.flatMap((module): unknown[] => Object.values(module)).join('\n')}\n${page.showPage.name}();`;
}
