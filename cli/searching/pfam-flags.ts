// The report flags that only pfam has, which merge takes too.
import { extension, type ParsedFlags, toggle } from '../shell/flags.js';
import type { ReportSettings } from './report.js';

export const PFAM_REPORT_FLAGS = {
  '--acc': toggle('show model accessions in place of names in the text report'),
  '--no-overlap': extension(toggle('keep the best-scoring set of domains that do not overlap')),
};

export function pfamReportChoices(
  flags: ParsedFlags<typeof PFAM_REPORT_FLAGS>,
): Pick<ReportSettings, 'accessions' | 'removeOverlaps'> {
  return { accessions: flags.has('--acc'), removeOverlaps: flags.has('--no-overlap') };
}
