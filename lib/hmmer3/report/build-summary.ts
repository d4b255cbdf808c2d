// hmmbuild's table, with a row for each model.
import { fixed } from '../../base/numbers.js';
import { alignLeft, printable } from '../../base/text.js';
import type { Hmmer3Model } from '../../model/model.js';
import { meanRelativeEntropy } from '../building/entropy.js';

export interface AlignmentSummary {
  name: string;
  description?: string;
  columns: number;
}

/** Only nucleotide models have the column W, their longest likely match. */
export function summaryHeading({ hmmer3 }: Hmmer3Model): string {
  const [title, rule] = hmmer3.alphabet === 'amino' ? ['', ''] : ['     W', ' -----'];
  return `# idx name                  nseq  alen  mlen${title} eff_nseq re/pos description\n`
    + `#---- -------------------- ----- ----- -----${rule} -------- ------ -----------\n`;
}

export function summaryRow(number: number, model: Hmmer3Model, alignment: AlignmentSummary): string {
  const { name, description = '', columns } = alignment;
  const { sequenceCount, length, hmmer3 } = model;
  const counts = [sequenceCount, columns, length, hmmer3.maxLength].filter((count) => count !== undefined);
  return `${[
    String(number).padEnd(5), alignLeft(name, 20), ...counts.map((count) => String(count).padStart(5)),
    fixed(hmmer3.effectiveCount ?? sequenceCount, 2).padStart(8), fixed(meanRelativeEntropy(hmmer3), 3).padStart(6),
    printable(description),
  ].join(' ')}\n`;
}
