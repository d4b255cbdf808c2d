// The stages from comparisons to the report, and to the files that are written beside it.
import type { Duplex, Writable } from 'node:stream';
import { RELEASE } from '../../lib/hmmer3/report/banner.js';
import { tee } from '../../transforms/core/tee.js';
import { DEFAULT_MEMORY_BUDGET } from '../../transforms/io/spool.js';
import { rank } from '../../transforms/search/rank.js';
import { selectionStages } from '../../transforms/search/search-stages.js';
import { usageError } from '../flags/flags.js';
import { warn } from '../process/messages.js';
import { withOutputs } from '../files/output.js';
import type { Format, ReportSettings, SideFormat } from './report.js';
import { readClans } from './tables.js';

interface Formatter {
  /** Each is loaded only when chosen, to keep start-up short. */
  create(settings: ReportSettings): Promise<Duplex>;
  /** `any`: it writes hits in the order that they come. `own`: it sorts them itself. Others need them ranked. */
  order?: 'any' | 'own';
  only?: Partial<Pick<ReportSettings, 'engine' | 'groupBy'>>;
  showsWholeDomains?: boolean;
}

/** The main thread spills what does not fit, which would hold back many threads. */
const RESULT_BYTES_PER_THREAD = 4 * 2 ** 20;

const table = (name: keyof typeof import('../../transforms/reports/format-tables.js')): Formatter => ({
  create: async (settings) => (await import('../../transforms/reports/format-tables.js'))[name](settings),
  only: { engine: 'hmmer3' },
});

const FORMATTERS: Record<Format | SideFormat, Formatter> = {
  text: {
    create: async (settings) => (await import('../../transforms/reports/format-text.js'))
      .formatProgramText(settings, { ...settings.extras, alignmentFile: settings.sideFiles.alignment }),
  },
  tsv: {
    create: async (settings) => (await import('../../transforms/reports/format-tsv.js'))
      .formatTsv({ ...settings, clanColumn: settings.clanFile !== undefined }),
    order: 'any',
    showsWholeDomains: true,
  },
  ndjson: {
    create: async () => (await import('../../transforms/reports/format-ndjson.js')).formatNdjson(),
    order: 'any',
    showsWholeDomains: true,
  },
  gff3: {
    create: async () => (await import('../../transforms/reports/format-gff3.js')).formatGff3(),
    order: 'any',
    showsWholeDomains: true,
  },
  html: {
    create: async (settings) => (await import('../../transforms/reports/format-html.js')).formatHtml(settings),
    order: 'own',
    showsWholeDomains: true,
  },
  stockholm: {
    create: async () => (await import('../../transforms/reports/format-stockholm.js')).formatStockholm(),
    only: { groupBy: 'model' },
    showsWholeDomains: true,
  },
  a3m: {
    create: async () => (await import('../../transforms/reports/format-stockholm.js')).formatA3m(),
    only: { groupBy: 'model' },
    showsWholeDomains: true,
  },
  tblout: table('formatTblout'),
  domtblout: table('formatDomtblout'),
  pfamtblout: table('formatPfamtblout'),
  dfamtblout: table('formatDfamtblout'),
  aliscoresout: table('formatColumnScores'),
  alignment: {
    create: async ({ textWidth, program }) => (await import('../../transforms/reports/format-stockholm.js'))
      .formatDomainAlignments({
        format: textWidth === Infinity ? 'pfam' : 'stockholm', author: `${program} (HMMER ${RELEASE})`,
      }),
  },
};

export function checkReportSettings({ format, unsorted, groupBy, engine }: ReportSettings): void {
  const { order, only } = FORMATTERS[format];
  if (unsorted && order !== 'any') throw usageError('--unsorted needs --format tsv or ndjson, or gff3');
  if ((only?.groupBy ?? groupBy) !== groupBy) throw usageError(`--format ${format} is for search, not pfam`);
  if ((only?.engine ?? engine) !== engine) throw usageError(`--format ${format} needs --engine ${only?.engine}`);
}

/** The formatters of side files, each with its file's path. */
export function sideFormatters(settings: ReportSettings): { path: string; create(): Promise<Duplex> }[] {
  return Object.entries(settings.sideFiles).filter(([, path]) => path !== undefined)
    .map(([format, path]) => ({ path, create: () => FORMATTERS[format as SideFormat].create(settings) }));
}

/** The formatter of the report itself. */
export function formatter(settings: ReportSettings): Promise<Duplex> {
  return FORMATTERS[settings.format].create(settings);
}

/**
 * Opens every output, and gives `write` the end of a pipeline that takes a search's comparisons. No file changes
 * unless `write` succeeds.
 */
export async function withReport(
  given: ReportSettings, write: (stages: (Duplex | Writable)[]) => Promise<void>,
): Promise<void> {
  const memoryBudget = Math.max(DEFAULT_MEMORY_BUDGET, RESULT_BYTES_PER_THREAD * (given.threads ?? 0));
  const settings = { ...given, memoryBudget };
  const sides = sideFormatters(settings);
  const isRanked = !settings.unsorted && FORMATTERS[settings.format].order !== 'own';
  const { format, removeOverlaps, minCoverage, threads } = settings;
  const rules = { minCoverage, clans: await readClans(settings.clanFile), removeOverlaps, onWarning: warn };
  const wholeDomains = settings.wholeDomains && FORMATTERS[format].showsWholeDomains;
  if (settings.wholeDomains && !wholeDomains) warn(`--format ${format} does not show whole domains; try --format tsv`);
  return withOutputs([settings.output, ...sides.map(({ path }) => path)], async ([sink, ...sideSinks]) => {
    const report = [await formatter(settings), sink];
    const branches = await Promise.all(sides.map(async ({ create }, at) =>
      [...(isRanked ? [] : [rank()]), await create(), sideSinks[at]]));
    const selection = selectionStages({ ...rules, wholeDomains, threads, memoryBudget, rank: isRanked });
    await write([...selection, ...(sides.length > 0 ? [tee(report, ...branches)] : report)]);
  });
}
