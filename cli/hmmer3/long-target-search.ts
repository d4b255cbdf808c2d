// What nhmmer and nhmmscan do with their options.
import type { Setting } from '../../lib/hmmer3/report/banner.js';
import { fileSettings, isScan, type SearchProgram } from '../../lib/hmmer3/report/programs.js';
import type { LongTargetOptions } from '../../lib/results/records.js';
import { findFile } from '../files/input.js';
import { hmmer3Format, openHmmer3Sequences } from '../files/sources.js';
import { mayHave, type ParsedFlags } from '../flags/flags.js';
import { lastOf } from '../flags/meanings.js';
import { performSearch } from '../search/perform.js';
import type { BIAS_OPTIONS, DFAM_TABLE_OPTION, SCORES_OPTION, STRAND_OPTIONS } from './long-target-options.js';
import type { ProgramRun } from './program.js';
import { programReport, type ProgramSearch, type runProgramSearch, withTables } from './search.js';
import { hmmer3Scoring, workerThreads } from './search-options.js';

type Flags = Parameters<typeof runProgramSearch>[0]
  & ParsedFlags<typeof STRAND_OPTIONS & typeof BIAS_OPTIONS & typeof DFAM_TABLE_OPTION>;

interface LongTargetSearch extends ProgramSearch {
  /** These three are nhmmer's alone. */
  windows?: Pick<LongTargetOptions, 'windowLength' | 'windowTail' | 'blockLength'>;
  databaseSize?: number;
  lastSettings?: Setting[];
}

export async function runLongTargetSearch(flags: Flags, run: ProgramRun, search: LongTargetSearch): Promise<void> {
  const [program, threads] = [run.name as SearchProgram, workerThreads(flags)];
  const groupBy = isScan(program) ? 'sequence' : 'model';
  const scoring = hmmer3Scoring(flags);
  const { evalue, score, inclusionEvalue, inclusionScore, cutoffs } = scoring.thresholds ?? {};
  const limits = { evalue, score, inclusionEvalue, inclusionScore, cutoffs, databaseSize: search.databaseSize };
  const { thresholds, loadModels } = await withTables(flags, search, limits);
  const longTargets: LongTargetOptions = {
    ...search.windows,
    strand: lastOf(flags, { '--watson': '+', '--crick': '-' }),
    biasLengths: { msv: flags.get('--B1'), viterbi: flags.get('--B2'), forward: flags.get('--B3') },
  };
  const report = programReport(flags, run);
  const sideFiles = {
    ...report.sideFiles,
    dfamtblout: flags.get('--dfamtblout'),
    aliscoresout: mayHave<typeof SCORES_OPTION>(flags).get('--aliscoresout'),
  };
  const header = run.header(fileSettings(program, report), undefined, search.lastSettings);
  const paths = [findFile(report.sequenceFile, 'BLASTDB')];
  // A model of either kind reads both T and U.
  const reading = { format: hmmer3Format(search.format), strict: true, alphabet: 'dna', longTargets, threads } as const;
  return performSearch(flags, {
    command: program,
    modelOperands: [report.modelFile],
    loadModels,
    paths,
    reading,
    openSequences: () => openHmmer3Sequences(paths, reading),
    options: { ...scoring, thresholds, longTargets, groupBy, threads },
    report: { ...report, groupBy, sideFiles, dnaColumns: true, threads, extras: { ...report.extras, header } },
  });
}
