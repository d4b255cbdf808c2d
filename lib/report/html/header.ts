// The top of the page: what was searched, by which rules, and what was found. Users' text enters it escaped.
import { printable } from '../../base/text.js';
import { VERSION } from '../../base/version.js';
import type { SearchEnd, SearchStart } from '../../results/records.js';
import { cutoffSource } from '../../results/thresholds.js';
import { counted, countText } from './browser/text.js';
import { shown } from './describe-hits.js';
import { engineView } from './engine-views.js';
import type { HitCounts } from './hit-counts.js';
import type { PageData } from './page-data.js';

/** What the header tells that the records do not. */
export interface RunFacts {
  /** The command that was run. By default the start record decides, as between `search` and `pfam`. */
  program?: string;
  modelFile?: string;
  sequenceFile?: string;
  /** What was given to requireCoverage(), the file of the clans, and whether removeOverlaps() ran. */
  minCoverage?: number;
  clanFile?: string;
  removeOverlaps?: boolean;
}

export interface Page {
  run: RunFacts;
  search: SearchStart;
  totals: SearchEnd;
  counts: HitCounts;
  data: PageData;
}

type Fact = [label: string, value: string, notes: unknown[]];

const escapeHtml = (text: string): string => printable(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
const listed = (...parts: unknown[]): string => parts.filter(Boolean).join(', ');
const named = (file?: string): string => (file === '-' ? 'standard input' : shown(file));

function programOf({ run, search: { samples, longTargets, rounds, groupBy } }: Page): string {
  if (run.program) return run.program;
  if (samples) return 'annotate';
  if (rounds) return 'jackhmmer';
  if (longTargets) return groupBy === 'model' ? 'nhmmer' : 'nhmmscan';
  return groupBy === 'model' ? 'search' : 'pfam';
}

export function roundsText(rounds: NonNullable<SearchStart['rounds']>): string {
  const most = rounds.reduce((highest, { count }) => Math.max(highest, count), 0);
  const converged = rounds.filter((query) => query.converged).length;
  if (rounds.length === 1) return `${counted(most, 'round')}, ${converged ? '' : 'not '}converged`;
  return `up to ${counted(most, 'round')}, ${countText(converged)} of ${countText(rounds.length)} converged`;
}

function thresholdText(search: SearchStart): string {
  const { thresholds } = search;
  const limits = listed(...engineView(search).limits(thresholds));
  const source = cutoffSource(thresholds);
  if (!source) return limits;
  return `Each model's ${source} cutoffs${thresholds.cutoffFallback ? ` (without one, ${limits})` : ''}`;
}

function rulesText({ search, run: { minCoverage, clanFile, removeOverlaps } }: Page): string {
  return [
    thresholdText(search),
    minCoverage && `domains span at least ${Number((100 * minCoverage).toPrecision(6))}% of their model`,
    clanFile !== undefined && `overlaps are resolved within the clans of ${named(clanFile)}`,
    removeOverlaps && 'overlapping domains are removed',
    search.wholeDomains && 'domains are also aligned to the whole model',
  ].filter(Boolean).join('; ');
}

function facts({ search, totals, counts, run }: Page): Fact[] {
  const { models, groupBy, thresholds, samples, longTargets, rounds } = search;
  const engine = engineView(search);
  const databaseSize = thresholds.databaseSize || (groupBy === 'model' ? totals.sequences : models.length);
  const sequences = counted(totals.sequences, 'sequence');
  const residues = counted(totals.residues, 'residue');
  const modelCount = rounds ? counted(models.length, 'query', 'queries') : counted(models.length, 'model');
  const modelsFound = counts.byModel.reduce((sum, count) => sum + Math.sign(count), 0);
  return [
    [rounds ? 'Queries' : 'Models', modelCount, [named(run.modelFile), rounds && roundsText(rounds)]],
    samples
      ? ['Searched', counted(samples.length, 'sample'), [sequences, residues]]
      : ['Searched', sequences, [named(run.sequenceFile), residues]],
    ['Found', counted(counts.total, 'hit'), [
      models.length > 1 && `of ${counted(modelsFound, 'model')}`,
      counts.withoutDomain && `${countText(counts.withoutDomain)} more without a reported domain`,
    ]],
    ['Engine', engine.name, [
      ...engine.scoreRemarks(search), !longTargets && `E-values for ${counted(databaseSize, 'comparison')}`,
    ]],
  ];
}

function omissions({ counts, data }: Page): string {
  const held = data.hits.filter(({ domains }) => domains.length > 0).length;
  if (held === counts.total) return '';
  return `<p class="notice" role="note">This page holds the best ${countText(held)} of ${counted(counts.total, 'hit')
  }, by E-value.${data.heatMap ? ' The heat map counts them all.' : ''} <code>--format tsv</code> lists them all.</p>`;
}

/** As HTML. */
export function pageTitle({ search: { models, groupBy, samples, longTargets, rounds } }: Page): string {
  if (samples) return `Families in ${counted(samples.length, 'sample')}`;
  const several = rounds ? counted(models.length, 'query', 'queries') : counted(models.length, 'model');
  const subject = models.length === 1 ? escapeHtml(shown(models[0].name)) : several;
  if (longTargets) return `DNA that matches ${subject}`;
  return `${groupBy === 'model' ? 'Sequences that match' : 'Domains found with'} ${subject}`;
}

export function pageHeader(page: Page): string {
  const card = ([label, value, notes]: Fact): string => {
    const lines = notes.filter(Boolean).map((note) => `<p>${escapeHtml(String(note))}</p>`);
    return `<div><dt>${label}</dt><dd><b>${value}</b> ${lines.join(' ')}</dd></div>`;
  };
  return `<header>
<p class="program">hmmstream ${escapeHtml(programOf(page))} <span>${VERSION}</span></p>
<h1>${pageTitle(page)}</h1>
<dl>
${facts(page).map(card).join('\n')}
<div class="rules"><dt>Rules</dt><dd>${escapeHtml(rulesText(page))}</dd></div>
</dl>
${omissions(page)}
</header>`;
}
