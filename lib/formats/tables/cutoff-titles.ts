// Which limit each column of a table of cutoffs holds, by the words of its title.
import { isNone, isNumeric } from './cells.js';
import type { Columns } from './table-parser.js';
import { asTitle, isDescriptionTitle, isKeyTitle, isRowLabel, keyColumn, listTitles } from './titles.js';

/** `type` tells whether the score under `sequence` is meant for the sequence or for a domain. */
export type CutoffColumn
  = 'sequence' | 'domain' | 'evalue' | 'domainEvalue' | 'modelCoverage' | 'sequenceCoverage' | 'type';

const WORDS = {
  limit: /^(cutoff|threshold|thresh|thr|limit|min|minimum|max|maximum)s?$/,
  score: /^(score|bit|bitscore)s?$/,
  evalue: /^evalue$/,
  coverage: /^(coverage|cov)$/,
  gathering: /^(ga|gathering)$/,
  trusted: /^(tc|trusted)$/,
  noise: /^(nc|noise)$/,
  sequence: /^(sequence|seq|full|whole|total|protein|target|hit|1)$/,
  domain: /^(domain|dom|i|independent|2)$/,
  model: /^(hmm|model|profile)$/,
  filler: /^(per|best|value|of|in|percent|pct|fraction|length)$/,
};
/** With one of these, a title speaks of something else: number.seq, identity_threshold, mean_score, F-score. */
const OTHER_MEASURE = new RegExp('^(n|no|num|number|count|size|len|length|identity|ident|pident|similarity|f|z|p|pvalue'
  + '|c|conditional|mean|median|average|avg|sd|ratio|type|name|id|source|method|date|blast|blastrule|bias)$');
const BARE_LIMIT = /^(sequence|seq|full|domain|dom|per|best|value)$/;
const RUN_TOGETHER
  = /(^|_)(min)?(sequence|seq|full|domain|dom|hmm|model|target|query|score|)(?=score|bit|cut|thr|cov)/g;
const SCORE_TYPE = /^(score|threshold|cutoff)_?type$/;

function wordsOf(cell: string): string[] {
  return asTitle(cell.replace(/([a-z])([A-Z][a-z])/g, '$1 $2'))
    .replace('cut_off', 'cutoff').replace('full_length', 'full')
    .replace(/(^|_)(dom|domain|seq|i|c)?_?(e_?val(ue)?s?|expect)(?=_|$)|(^|_)e(?=_|$)/g, '_$2_evalue')
    .replace(RUN_TOGETHER, '_$2_$3_')
    .replace(/(score|cutoff|threshold|ga|tc|nc)([12])$/, '$1_$2')
    .replace(/^(seq|dom)(t|ga|tc|nc)$/, '$1_cutoff')
    .split('_').filter(Boolean);
}

interface Meaning {
  column: CutoffColumn;
  /** Among titles for one limit, the highest is taken. */
  rank: number;
  /** Whether the title says if it is meant for the sequence, a domain or the model. */
  isSpecific: boolean;
}

function meaningOf(cell: string): Meaning | undefined {
  if (SCORE_TYPE.test(asTitle(cell))) return { column: 'type', rank: 0, isSpecific: true };
  const words = wordsOf(cell);
  const has = (kind: keyof typeof WORDS): boolean => words.some((word) => WORDS[kind].test(word));
  const isCoverage = has('coverage');
  if (words.some((word) => OTHER_MEASURE.test(word) && !(isCoverage && word === 'length'))) return undefined;
  const isClear = words.every((word) => Object.values(WORDS).some((pattern) => pattern.test(word)));
  const isLimit = has('limit') || has('gathering') || has('trusted') || has('noise');
  // As HMMER's users do, prefer the gathering cutoff to the trusted one, and that to the noise cutoff.
  const rank = 8 * Number(isClear) + 4 * Number(isLimit) - (has('noise') ? 2 : Number(has('trusted')));
  const isSpecific = has('sequence') || has('domain') || (isCoverage && has('model'));
  const meaning = (column: CutoffColumn): Meaning => ({ column, rank, isSpecific });
  if (isCoverage || has('evalue')) {
    if (!isClear && !isLimit) return undefined;
    if (isCoverage) return meaning(has('sequence') ? 'sequenceCoverage' : 'modelCoverage');
    return meaning(has('domain') ? 'domainEvalue' : 'evalue');
  }
  const isBare = words.length > 0 && words.every((word) => BARE_LIMIT.test(word));
  const isHighest = words.some((word) => word.startsWith('max'));
  if (isHighest || !(isLimit || has('score') || isBare)) return undefined;
  return meaning(has('domain') ? 'domain' : 'sequence');
}

export const isCutoffTitle = (cell: string): boolean =>
  meaningOf(cell) !== undefined || OTHER_MEASURE.test(asTitle(cell));

/** The row "K3,,domain" has a title's word too, but after a gap; and "Domain cutoffs" is a caption. */
function isHeader(cells: string[], meanings: (Meaning | undefined)[]): boolean {
  if (cells.some((cell) => !isRowLabel(cell) && (isNumeric(cell) || isNone(cell))) || cells.includes('1')) return false;
  if (cells.some(isKeyTitle)) return true;
  if (cells.some((cell) => /^(cutoff|threshold|score)s$/i.test(cell))) return false;
  const first = meanings.findIndex(Boolean);
  return first >= 0 && !cells.slice(1, first).includes('');
}

export function cutoffColumns(cells: string[]): Columns<CutoffColumn> | string | undefined {
  const meanings = cells.map(meaningOf);
  if (!isHeader(cells, meanings)) return undefined;
  // Beside a cutoff and no other name, a first column called "domain" holds the models.
  if (/^domain$/i.test(cells[0]) && !cells.some(isKeyTitle) && meanings.some((other) => other && !other.isSpecific)) {
    meanings[0] = undefined;
  }
  const columns: Columns<CutoffColumn> = { key: keyColumn(cells, (at) => meanings[at] !== undefined) };
  for (const column of new Set(meanings.flatMap((meaning) => meaning?.column ?? []))) {
    const ranks = meanings.map((meaning) => (meaning?.column === column ? meaning.rank : -Infinity));
    const best = Math.max(...ranks);
    const rivals = cells.filter((_, at) => ranks[at] === best);
    if (rivals.length > 1) return `the header has ${listTitles(rivals)} for one limit; remove or rename all but one`;
    if (/query/.test(asTitle(rivals[0])) && column === 'modelCoverage') {
      return `in the header, ${listTitles(rivals)} may be the model's or the sequence's; `
        + 'call it model_coverage or sequence_coverage';
    }
    columns[column] = ranks.indexOf(best);
  }
  if (!Object.keys(columns).some((name) => name !== 'key' && name !== 'type')) {
    return 'the header has no title for a limit, such as threshold, sequence, domain, evalue or coverage; '
      + `it has ${listTitles(cells)}`;
  }
  const hasBothScores = columns.domain !== undefined && meanings[columns.sequence ?? columns.domain]?.isSpecific;
  if (hasBothScores) delete columns.type;
  else if (columns.type !== undefined) delete columns.domain;
  const { evalue, domainEvalue, modelCoverage, sequenceCoverage } = columns;
  // Beside a limit on coverage, as in PADLOC's table, a plain E-value is asked of the same alignment.
  const isOfAlignment = evalue !== undefined && !meanings[evalue]?.isSpecific && domainEvalue === undefined
    && (modelCoverage ?? sequenceCoverage) !== undefined;
  const description = cells.findIndex(isDescriptionTitle);
  return { ...columns, ...(isOfAlignment && { domainEvalue: evalue }), ...(description >= 0 && { description }) };
}
