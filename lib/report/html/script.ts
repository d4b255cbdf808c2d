// The page's script, as the source text of the functions in browser/.
// So that this text is complete, bundled or not, those modules hold nothing but exported function declarations,
// and import values only from each other.
import * as elements from './browser/elements.js';
import * as hitDetails from './browser/hit-details.js';
import * as hitRow from './browser/hit-row.js';
import * as hitTable from './browser/hit-table.js';
import * as modelPanel from './browser/model-panel.js';
import * as page from './browser/page.js';

export function pageScript(): string {
  const functions = Object.values({ ...elements, ...hitDetails, ...hitRow, ...hitTable, ...modelPanel, ...page });
  return `${functions.join('\n')}\n${page.showPage.name}();`;
}
