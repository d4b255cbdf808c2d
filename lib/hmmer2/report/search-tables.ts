// The two tables of HMMER 2's report: one row for each hit, and one for each domain.
import { fixed, general } from '../../base/numbers.js';
import { alignLeft, cut } from '../../base/text.js';
import type { CandidateCounts, Domain, Hit } from '../../results/records.js';

export const NO_HITS = '\t[no hits above thresholds]\n';

interface Row {
  name: string;
  description?: string;
  figures: string;
}

const right = (value: string | number, width: number): string => String(value).padStart(width);
const nameWidth = ({ longestName }: CandidateCounts): number => Math.max(longestName, 8);

export function hitFigures({ score, evalue, domainCount }: Hit): string {
  return `${right(fixed(score, 1), 7)} ${right(general(evalue, 2), 10)} ${right(domainCount, 3)}`;
}

function range(from: number, to: number, length: number): string {
  return `${right(from, 5)} ${right(to, 5)} ${from === 1 ? '[' : '.'}${to === length ? ']' : '.'}`;
}

export function domainTexts(hit: Hit, domain: Domain): { figures: string; heading: string } {
  const { number, sequenceFrom: from, sequenceTo: to, modelFrom, modelTo } = domain;
  const score = fixed(domain.score, 1);
  const evalue = general(domain.evalue, 2);
  const place = `${right(number, 3)}/${String(hit.domainCount).padEnd(3)}`;
  const ranges = `${range(from, to, hit.sequence.length)} ${range(modelFrom, modelTo, hit.model.length)}`;
  return {
    figures: `${place} ${ranges} ${right(score, 7)} ${right(evalue, 8)}`,
    heading: `domain ${number} of ${hit.domainCount}, from ${from} to ${to}: score ${score}, E = ${evalue}`,
  };
}

interface Table {
  head: string;
  line(row: Row): string;
}

export function hitTable(label: string, counts: CandidateCounts): Table {
  const width = nameWidth(counts);
  const room = Math.max(52 - width, 11);
  const line = ({ name, description = '', figures }: Row): string =>
    `${alignLeft(name, width)} ${alignLeft(cut(description, room), room)} ${figures}\n`;
  const head = line({ name: label, description: 'Description', figures: '  Score    E-value  N ' })
    + line({ name: '--------', description: '-----------', figures: '  -----    ------- ---' });
  return { head, line };
}

export function domainTable(label: string, counts: CandidateCounts): Table {
  const width = nameWidth(counts);
  const line = ({ name, figures }: Row): string => `${alignLeft(name, width)} ${figures}\n`;
  const head = line({ name: label, figures: 'Domain  seq-f seq-t    hmm-f hmm-t      score  E-value' })
    + line({ name: '--------', figures: '------- ----- -----    ----- -----      -----  -------' });
  return { head: `\nParsed for domains:\n${head}`, line };
}
