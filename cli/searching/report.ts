// The flags that choose what a report looks like, and the stages from comparisons to that report.
import type { Duplex } from 'node:stream';
import { formatNdjson } from '../../transforms/format-ndjson.js';
import { formatText } from '../../transforms/format-text.js';
import { formatTsv } from '../../transforms/format-tsv.js';
import { selectionStages } from '../../transforms/search-stages.js';
import { choice, extension, integer, type ParsedFlags, text, toggle, usageError } from '../shell/flags.js';

const FORMATS = ['text', 'tsv', 'ndjson', 'html', 'stockholm'] as const;

export const REPORT_FLAGS = {
  '-o': extension(text('file', 'write the results to this file, which appears only once it is whole')),
  '--format': extension(choice(FORMATS, `${FORMATS.join(', ')} (default: text; stockholm is for search only)`)),
  '--unsorted': extension(toggle('write tsv or ndjson in input order; with -Z, as each hit is found')),
  '-A': integer('show at most n alignments in the text report'),
  '--compat': toggle('write the query line as HMMER 2.1.1 did'),
};

/** Everything that decides the output, given the comparisons. Plain data. */
export interface ReportSettings {
  groupBy: 'model' | 'sequence';
  format: typeof FORMATS[number];
  unsorted: boolean;
  alignments?: number;
  compat: boolean;
  accessions?: boolean;
  removeOverlaps?: boolean;
  dnaColumns: boolean;
  modelFile: string;
  sequenceFile: string;
}

export function reportChoices(
  flags: ParsedFlags<typeof REPORT_FLAGS>,
): Pick<ReportSettings, 'format' | 'unsorted' | 'alignments' | 'compat'> {
  return {
    format: flags.get('--format') ?? 'text',
    unsorted: flags.has('--unsorted'),
    alignments: flags.get('-A'),
    compat: flags.has('--compat'),
  };
}

export function checkReportSettings({ format, unsorted, groupBy }: ReportSettings): void {
  if (unsorted && format !== 'tsv' && format !== 'ndjson') throw usageError('--unsorted needs --format tsv or ndjson');
  if (format === 'stockholm' && groupBy === 'sequence') throw usageError('--format stockholm is for search, not pfam');
}

/** The larger formatters are loaded only when chosen, to keep start-up short. */
async function formatter(settings: ReportSettings): Promise<Duplex> {
  switch (settings.format) {
    case 'text': return formatText(settings);
    case 'tsv': return formatTsv(settings);
    case 'ndjson': return formatNdjson();
    case 'html': return (await import('../../transforms/format-html.js')).formatHtml(settings);
    case 'stockholm': return (await import('../../transforms/format-stockholm.js')).formatStockholm();
  }
}

export async function reportStages(settings: ReportSettings): Promise<Duplex[]> {
  const { removeOverlaps, unsorted, format } = settings;
  return [...selectionStages({ removeOverlaps, rank: !unsorted && format !== 'html' }), await formatter(settings)];
}
