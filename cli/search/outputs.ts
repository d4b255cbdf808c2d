// The stages from comparisons to the report, and to the files that are written beside it.
import type { Duplex, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { RELEASE } from '../../lib/hmmer3/report/banner.js';
import { tee } from '../../transforms/core/tee.js';
import { describeHits } from '../../transforms/search/describe-hits.js';
import { rank } from '../../transforms/search/rank.js';
import { selectionStages } from '../../transforms/search/search-stages.js';
import { usageError } from '../flags/flags.js';
import { warn } from '../process/messages.js';
import { isNullDevice } from '../files/destination.js';
import { fieldsIn, NamePattern } from '../files/name-pattern.js';
import { isStandardOutput, withOutput, withOutputs } from '../files/output.js';
import type { Output, ReportSettings, SideFormat } from './report.js';
import { readClans } from './tables.js';

interface Formatter {
  /** Each is loaded only when chosen, to keep start-up short. */
  create(settings: ReportSettings): Promise<Duplex>;
  /** `any`: it writes hits in the order that they come. `own`: it sorts them itself. Others need them ranked. */
  order?: 'any' | 'own';
  only?: Partial<Pick<ReportSettings, 'engine' | 'groupBy'>>;
  showsWholeDomains?: boolean;
  /** Whether it reads no domain's states, residues or posteriors. */
  lacksAlignments?: boolean;
}

/** The main thread spills what does not fit, which would hold back many threads. */
const RESULT_BYTES_PER_THREAD = 4 * 2 ** 20;

export const resultBudget = (threads = 0): number => RESULT_BYTES_PER_THREAD * Math.max(threads - 1, 1);

const table = (name: keyof typeof import('../../transforms/reports/format-tables.js')): Formatter => ({
  create: async (settings) => (await import('../../transforms/reports/format-tables.js'))[name](settings),
  only: { engine: 'hmmer3' },
  lacksAlignments: true,
});

const matrices = (): Promise<typeof import('../../transforms/reports/format-matrices.js')> =>
  import('../../transforms/reports/format-matrices.js');

const FORMATTERS: Record<Output['format'], Formatter> = {
  text: {
    create: async (settings) => (await import('../../transforms/reports/format-text.js'))
      .formatProgramText(settings, { ...settings.extras, alignmentFile: settings.sideFiles.alignment }),
  },
  tsv: {
    create: async (settings) => (await import('../../transforms/reports/format-tsv.js'))
      .formatTsv({
        ...settings,
        ...(settings.isAnnotation && { dnaColumns: true, cdsColumns: true }),
        clanColumn: settings.clanFile !== undefined,
        copiesColumn: settings.bestPer === 'model',
      }),
    order: 'any',
    lacksAlignments: true,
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
  fasta: {
    create: async (settings) => (await import('../../transforms/reports/format-fasta.js')).formatFasta(settings),
    order: 'any',
    showsWholeDomains: true,
  },
  afa: {
    create: async () => (await import('../../transforms/reports/format-fasta.js')).formatAfa(),
    order: 'any',
    showsWholeDomains: true,
  },
  counts: { create: async () => (await matrices()).formatCounts(), lacksAlignments: true },
  supermatrix: {
    create: async () => (await matrices()).formatSupermatrix({ onWarning: warn }), showsWholeDomains: true,
  },
  partitions: { create: async () => (await matrices()).formatPartitions(), lacksAlignments: true },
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

/** The report, and then the files beside it. */
export function outputsOf(settings: ReportSettings): Output[] {
  const {
    output, format, patternFields, outputs = [{ path: output, format, fields: patternFields }], sideFiles,
  } = settings;
  const sides = Object.entries(sideFiles).filter(([, path]) => path !== undefined)
    .map(([side, path]): Output => ({ path, format: side as SideFormat, fields: patternFields }));
  // Pipelines send the text to the null device, and read a table.
  const isWasted = ({ path, format: own }: Output): boolean =>
    own === 'text' && sides.length > 0 && isNullDevice(path ?? '');
  return [...outputs.filter((each) => !isWasted(each)), ...sides];
}

/** Whether any output reads the states, residues or posteriors of domains. */
export function readsAlignments(settings: ReportSettings): boolean {
  return Boolean(settings.wholeDomains) || outputsOf(settings)
    .some(({ format }) => (format === 'text' ? settings.alignments !== 0 : !FORMATTERS[format].lacksAlignments));
}

export function checkReportSettings(settings: ReportSettings): void {
  const { format, unsorted, groupBy, engine, outputs = [] } = settings;
  if (outputs.filter(({ path }) => fieldsIn(path).length === 0 && isStandardOutput(path)).length > 1) {
    throw usageError('two outputs cannot both go to standard output; name a file with -o');
  }
  const { order, only } = FORMATTERS[format];
  if (unsorted && order !== 'any') throw usageError('--unsorted needs --format tsv or ndjson, or gff3');
  if ((only?.groupBy ?? groupBy) !== groupBy) throw usageError(`--format ${format} is for search, not pfam`);
  if ((only?.engine ?? engine) !== engine) throw usageError(`--format ${format} needs --engine ${only?.engine}`);
}

/** The stages from hits to an output's bytes. */
async function writingStages({ format, isCompressed }: Output, settings: ReportSettings): Promise<Duplex[]> {
  return [await FORMATTERS[format].create(settings), ...(isCompressed ? [createGzip()] : [])];
}

const isSplit = ({ path, fields }: Output): boolean => fields !== undefined && fieldsIn(path).length > 0;

async function splitSink(output: Output, settings: ReportSettings): Promise<Writable> {
  const pattern = new NamePattern(output.path as string, output.fields ?? []);
  return (await import('./split-output.js')).splitOutput(pattern, settings, (path, records) =>
    withOutput(path, async (sink) => pipeline([records, ...await writingStages(output, settings), sink])));
}

/** Opens the outputs, and gives `use` a branch for each, which takes hits. No file changes unless they all come. */
export async function withWriters(
  outputs: readonly Output[], settings: ReportSettings, use: (branches: (Duplex | Writable)[][]) => Promise<void>,
): Promise<void> {
  const splitSinks = await Promise.all(outputs.map((output) => isSplit(output) && splitSink(output, settings)));
  return withOutputs(outputs.filter((output) => !isSplit(output)).map(({ path }) => path), async (sinks) => {
    const branches: (Duplex | Writable)[][] = [];
    for (const [at, output] of outputs.entries()) {
      const split = splitSinks[at];
      branches.push(split ? [split] : [...await writingStages(output, settings), sinks.shift() as Writable]);
    }
    await use(branches);
  });
}

/**
 * Opens every output, and gives `write` the end of a pipeline that takes a search's comparisons. No file changes
 * unless the search succeeds.
 */
export async function withReport(
  given: ReportSettings, write: (stages: (Duplex | Writable)[]) => Promise<void>,
): Promise<void> {
  const memoryBudget = resultBudget(given.threads);
  const settings = { ...given, memoryBudget };
  const outputs = outputsOf(settings);
  const { format, removeOverlaps, minCoverage, bestPer, threads, isAnnotation } = settings;
  const isRanked = !settings.unsorted && FORMATTERS[format].order !== 'own';
  const rules = { minCoverage, clans: await readClans(settings.clanFile), removeOverlaps, bestPer, onWarning: warn };
  const wholeDomains = settings.wholeDomains && FORMATTERS[format].showsWholeDomains;
  if (settings.wholeDomains && !wholeDomains) warn(`--format ${format} does not show whole domains; try --format tsv`);
  if (settings.wholeSequences && !outputs.some((output) => output.format === 'fasta')) {
    warn('only fasta shows whole sequences');
  }
  for (const { path } of outputs.filter(({ path: name, fields }) => !fields && fieldsIn(name).length > 0)) {
    warn(`${path} is one file; annotate writes one for each {sample} or {model}, and phmmer for each {query}`);
  }
  return withWriters(outputs, settings, async (writers) => {
    const branches = writers.map((writer, at) => (isRanked || at === 0 ? writer : [rank(), ...writer]));
    const selection = selectionStages({ ...rules, wholeDomains, threads, memoryBudget, rank: isRanked });
    const description = isAnnotation ? [describeHits()] : [];
    await write([...selection, ...description, ...(branches.length > 1 ? [tee(...branches)] : branches[0])]);
  });
}
