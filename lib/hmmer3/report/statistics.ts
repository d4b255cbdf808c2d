// The end of a query's report: how much was searched, and how much passed each filter.
import { fixed, general } from '../../base/numbers.js';
import { noFilterCounts } from '../../results/filter-counts.js';
import type { SearchStart, Summary } from '../../results/records.js';
import { cpuTimeLine, type Times } from './banner.js';

export const TITLE = 'Internal pipeline statistics summary:\n-------------------------------------\n';
const MOST_REMEMBERED = 4096;

export const line = (label: string, count: number | string, remark: string): string =>
  `${label.padEnd(29)}${String(count).padStart(15)}  ${remark}\n`;

/** With many queries the same few counts come again and again, so their lines are made once. */
function passLines(name: string, threshold: number): (count: number, targets: number) => string {
  const known = new Map<number, string>();
  let knownTargets = 0;
  return (count, targets) => {
    if (targets !== knownTargets || known.size > MOST_REMEMBERED) known.clear();
    knownTargets = targets;
    let text = known.get(count);
    if (text === undefined) {
      const expected = `expected ${fixed(threshold * targets, 1)} (${general(threshold, 6)})`;
      text = line(`Passed ${name} filter:`, count, `(${general(targets && count / targets, 6)}); ${expected}`);
      known.set(count, text);
    }
    return text;
  };
}

function spaceLine(label: string, flag: string, given: number | undefined, actual: number, meaning: string): string {
  return given ? line(label, fixed(given, 0), `[as set by --${flag} on cmdline]`) : line(label, actual, `[${meaning}]`);
}

/** A time too short to be measured counts as a hundredth of a second. */
export function speedLines(times: Times, cells: number): string {
  return `${cpuTimeLine(times)}# Mc/sec: ${fixed(cells / 1e6 / (times.elapsed || 0.01), 2)}\n`;
}

/** The lines on the query and on its targets. */
export function sizeLines({ model, searched }: Summary, nodes: number, residues: number): string {
  const [ofNodes, ofResidues] = [`(${nodes} nodes)`, `(${residues} residues searched)`];
  return model
    ? line('Query model(s):', 1, ofNodes) + line('Target sequences:', searched, ofResidues)
    : line('Query sequence(s):', 1, ofResidues) + line('Target model(s):', searched, ofNodes);
}

/** Without `times` the lines about speed are left out, and the text depends on the search alone. */
export function statisticsWriter(search: SearchStart, allNodes: number): (summary: Summary, times?: Times) => string {
  const { databaseSize, domainDatabaseSize } = search.thresholds;
  const { msv = 1, viterbi = 1, forward = 1 } = search.filters ?? {};
  const passed = {
    msv: passLines('MSV', msv), bias: passLines('bias', msv),
    viterbi: passLines('Vit', viterbi), forward: passLines('Fwd', forward),
  };

  return (summary, times) => {
    const { model, sequence, searched, hits, filters = noFilterCounts() } = summary;
    const [nodes, residues] = [model?.length ?? allNodes, sequence?.length ?? summary.residues ?? 0];
    return TITLE + sizeLines(summary, nodes, residues)
      + passed.msv(filters.msv, searched) + passed.bias(filters.bias, searched)
      + passed.viterbi(filters.viterbi, searched) + passed.forward(filters.forward, searched)
      + spaceLine('Initial search space (Z):', 'Z', databaseSize, searched, 'actual number of targets')
      + spaceLine('Domain search space  (domZ):', 'domZ', domainDatabaseSize, hits.belowEvalueLimit,
        'number of targets reported over threshold')
      + (times ? speedLines(times, nodes * residues) : '');
  };
}

/** What the report says of `-A`'s file. */
export function savedAlignmentLine(rows: number, file: string): string {
  if (rows === 0) return '# No hits satisfy inclusion thresholds; no alignment saved\n';
  return `# Alignment of ${rows} hits satisfying inclusion thresholds saved to: ${file}\n`;
}
