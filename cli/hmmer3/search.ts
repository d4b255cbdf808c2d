// What hmmsearch, hmmscan and phmmer do with their options.
import { timestamp } from '../../lib/base/timestamp.js';
import { fileSettings, type SearchProgram } from '../../lib/hmmer3/report/programs.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { Model } from '../../lib/model/model.js';
import type { Thresholds } from '../../lib/results/records.js';
import { loadHmmer3Models } from '../search/models.js';
import { performSearch } from '../search/perform.js';
import { type ReportSettings, sharedChoices } from '../search/report.js';
import { curatedThresholds, noteFallbacks } from '../search/tables.js';
import { type Flag, mayHave, type ParsedFlags, text } from '../flags/flags.js';
import { findFile, refuseSharedStandardInput } from '../files/input.js';
import { hmmer3Format, openHmmer3Sequences } from '../files/sources.js';
import { longFlags, longReportChoices, programScoring } from './long-flags.js';
import { option } from './options.js';
import type { ProgramRun } from './program.js';
import {
  type ALIGNMENT_OPTION, type CPU_OPTION, type hmmer3Scoring, type LAYOUT_OPTIONS, type OUTPUT_OPTION,
  workerThreads,
} from './search-options.js';

/** `--tformat` or `--qformat`. */
export function formatOption(whose: string, echo: string): Flag<string> {
  return option(text('s', `format of the ${whose}; by default their content decides`), { echo });
}

type ReportFlags = ParsedFlags<typeof OUTPUT_OPTION & typeof LAYOUT_OPTIONS>;

/** The operands are the models, or the sequences that become models, and then the other sequences. */
export function programReport(flags: ReportFlags, run: ProgramRun): ReportSettings {
  const [modelFile, sequenceFile] = flags.operands;
  const program = run.name as SearchProgram;
  const choices = sharedChoices(flags);
  const alignment = mayHave<typeof ALIGNMENT_OPTION>(flags).get('-A');
  return {
    ...choices,
    ...longReportChoices(flags),
    sideFiles: { ...choices.sideFiles, alignment },
    engine: 'hmmer3',
    groupBy: program === 'hmmscan' ? 'sequence' : 'model',
    program,
    patternFields: program === 'phmmer' || program === 'jackhmmer' ? ['query'] : undefined,
    modelFile,
    sequenceFile,
    extras: { header: run.header(fileSettings(program, { modelFile, sequenceFile })), lap: run.lap },
    provenance: { commandLine: run.commandLine, folder: process.cwd(), date: timestamp(new Date()) },
  };
}

export interface ProgramSearch {
  /** With `mayBeLazy`, as for a `SearchPlan`. */
  loadModels(mayBeLazy?: boolean, thresholds?: Thresholds): Promise<readonly Model[]>;
  /** The value of the option that names the format of the second operand. */
  format: string | undefined;
}

type SearchFlags = ReportFlags & Parameters<typeof hmmer3Scoring>[0] & ParsedFlags<typeof CPU_OPTION>;

/** The models of the first operand. `variable` lists the folders in which it is also sought. */
export function loadLibrary(
  flags: SearchFlags, mayBeLazy?: boolean, thresholds: Thresholds = {}, variable?: 'PFAMDB',
): Promise<readonly Model[]> {
  const { cutoffTable, cutoffFallback } = thresholds;
  const [only, memoryBudget] = [longFlags(flags).get('--only'), longFlags(flags).get('--memory')];
  // To be looked up or counted, every model must be read.
  const loading = { only, memoryBudget, cutoffTable, mayBeLazy: mayBeLazy && !(cutoffTable ?? cutoffFallback) };
  return loadHmmer3Models([flags.operands[0]], { ...loading, threads: workerThreads(flags), variable });
}

/** The limits with what the tables add to them, and a loader of the models that are to be looked up there. */
export async function withTables(
  flags: SearchFlags, search: ProgramSearch, limits?: Thresholds,
): Promise<{ thresholds: Thresholds; loadModels: ProgramSearch['loadModels'] }> {
  const tables = (['--only', '--cutoffs', '--clans'] as const).map(longFlags(flags).get);
  refuseSharedStandardInput([...tables, ...flags.operands]);
  const thresholds = { ...limits, ...await curatedThresholds(longFlags(flags)) };
  async function loadModels(mayBeLazy?: boolean): Promise<readonly Model[]> {
    const models = await search.loadModels(mayBeLazy, thresholds);
    noteFallbacks(models, thresholds);
    return models;
  }
  return { thresholds, loadModels };
}

export async function runProgramSearch(flags: SearchFlags, run: ProgramRun, search: ProgramSearch): Promise<void> {
  const report = programReport(flags, run);
  const { groupBy, modelFile, sequenceFile } = report;
  const paths = [findFile(sequenceFile, 'BLASTDB')];
  const format = hmmer3Format(search.format);
  const threads = workerThreads(flags);
  const scoring = programScoring(flags);
  const { thresholds, loadModels } = await withTables(flags, search, scoring.thresholds);
  const { cds, translate } = scoring;
  return performSearch(flags, {
    command: run.name,
    modelOperands: [modelFile],
    loadModels,
    paths,
    reading: { format, strict: true },
    openSequences: ([model]) => openHmmer3Sequences(paths, {
      format, alphabet: translate ? undefined : asHmmer3(model).hmmer3.alphabet, cds, threads,
    }),
    options: { ...scoring, thresholds, groupBy, threads },
    report: { ...report, threads },
  });
}
