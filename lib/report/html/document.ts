// The page itself. Users' text enters it escaped, or as JSON that the script shows only as text.
import { createHash } from 'node:crypto';
import { printable } from '../../base/text.js';
import { VERSION } from '../../base/version.js';
import type { ReportNames } from '../../hmmer3/report/programs.js';
import type { SearchEnd, SearchStart } from '../../results/records.js';
import { cutoffSource } from '../../results/thresholds.js';
import { engineView } from './engine-views.js';
import type { PageData } from './page-data.js';
import { pageScript } from './script.js';
import { STYLE } from './style.js';

export type InputNames = Pick<ReportNames, 'modelFile' | 'sequenceFile'>;

export interface Page extends InputNames {
  search: SearchStart;
  totals: SearchEnd;
  hitCount: number;
  data: PageData;
}

const escapeHtml = (text: string): string => printable(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const listed = (...parts: unknown[]): string => parts.filter(Boolean).join(', ');

function thresholdText(search: SearchStart): string {
  const { thresholds } = search;
  const limits = listed(...engineView(search).limits(thresholds));
  const source = cutoffSource(thresholds);
  if (!source) return limits;
  return `Each model's ${source} cutoffs${thresholds.cutoffFallback ? `; without one, ${limits}` : ''}`;
}

function facts({ search, totals, hitCount, modelFile, sequenceFile }: Page): string {
  const { models, groupBy, thresholds } = search;
  const { scoreName, scoreRemarks } = engineView(search);
  const databaseSize = thresholds.databaseSize || (groupBy === 'model' ? totals.sequences : models.length);
  const named = (file?: string): string | undefined => (file === '-' ? 'standard input' : file);
  const residues = counted(totals.residues, 'residue');
  const evalues = `E-values for ${counted(databaseSize, 'comparison')}`;
  return [
    ['Models', counted(models.length, 'model'), listed(named(modelFile))],
    ['Database', counted(totals.sequences, 'sequence'), listed(named(sequenceFile), residues)],
    ['Found', counted(hitCount, 'hit'), thresholdText(search)],
    ['Scores', scoreName(search), listed(evalues, ...scoreRemarks(search))],
  ].map(([label, value, note]) => `<div><dt>${label}</dt><dd><b>${value}</b>${escapeHtml(note)}</dd></div>`).join('\n');
}

function omissions({ hitCount, data }: Page): string {
  if (data.hits.length === hitCount) return '';
  return `<p class="notice" role="note">This page holds the best ${data.hits.length.toLocaleString('en')} of ${
    counted(hitCount, 'hit')}, by E-value. <code>--format tsv</code> lists them all.</p>`;
}

export function htmlDocument(page: Page): string {
  const { models, groupBy } = page.search;
  const subject = models.length === 1 ? escapeHtml(models[0].name) : counted(models.length, 'model');
  const title = `${groupBy === 'model' ? 'Sequences that match' : 'Domains found with'} ${subject}`;
  const script = pageScript();
  const scriptHash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${scriptHash}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<p class="program">hmmstream ${groupBy === 'model' ? 'search' : 'pfam'} <span>${VERSION}</span></p>
<h1>${title}</h1>
<dl>
${facts(page)}
</dl>
${omissions(page)}
</header>
<main><noscript><p class="notice">The table of hits needs JavaScript.</p></noscript></main>
<script type="application/json" id="data">${JSON.stringify(page.data).replaceAll('<', '\\u003c')}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
