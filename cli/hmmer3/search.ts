// What hmmsearch, hmmscan and phmmer do with their options.
import { timestamp } from '../../lib/base/timestamp.js';
import { fileSettings, type SearchProgram } from '../../lib/hmmer3/report/programs.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import { performSearch } from '../search/perform.js';
import type { SearchPlan } from '../search/plan.js';
import { type ReportSettings, sharedChoices } from '../search/report.js';
import { type Flag, mayHave, type ParsedFlags, text } from '../flags/flags.js';
import { findFile } from '../files/input.js';
import { hmmer3Format, openHmmer3Sequences } from '../files/sources.js';
import { option } from './options.js';
import type { ProgramRun } from './program.js';
import {
  type ALIGNMENT_OPTION, type CPU_OPTION, hmmer3Scoring, type LAYOUT_OPTIONS, type OUTPUT_OPTION, workerThreads,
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
    sideFiles: { ...choices.sideFiles, alignment },
    engine: 'hmmer3',
    groupBy: program === 'hmmscan' ? 'sequence' : 'model',
    program,
    modelFile,
    sequenceFile,
    extras: { header: run.header(fileSettings(program, { modelFile, sequenceFile })), lap: run.lap },
    provenance: { commandLine: run.commandLine, folder: process.cwd(), date: timestamp(new Date()) },
  };
}

export interface ProgramSearch extends Pick<SearchPlan, 'loadModels'> {
  /** The value of the option that names the format of the second operand. */
  format: string | undefined;
}

export function runProgramSearch(
  flags: ReportFlags & Parameters<typeof hmmer3Scoring>[0] & ParsedFlags<typeof CPU_OPTION>,
  run: ProgramRun,
  search: ProgramSearch,
): Promise<void> {
  const report = programReport(flags, run);
  const { groupBy, modelFile, sequenceFile } = report;
  const paths = [findFile(sequenceFile, 'BLASTDB')];
  const format = hmmer3Format(search.format);
  const threads = workerThreads(flags);
  return performSearch(flags, {
    command: run.name,
    modelOperands: [modelFile],
    loadModels: search.loadModels,
    paths,
    reading: { format, strict: true },
    openSequences: ([model]) =>
      openHmmer3Sequences(paths, { format, alphabet: asHmmer3(model).hmmer3.alphabet, threads }),
    options: { ...hmmer3Scoring(flags), groupBy, threads },
    report: { ...report, threads },
  });
}
