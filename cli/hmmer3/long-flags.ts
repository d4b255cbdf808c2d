// One rule for flags: HMMER 3's searches take the long flags of search and pfam too, wherever those apply.
import type { ScoringOptions } from '../../transforms/search/search-stages.js';
import { CLUSTER_FLAGS } from '../cluster/flags.js';
import { allFlags, type Groups } from '../flags/command.js';
import { addedIn, type FlagTable, mayHave, type ParsedFlags } from '../flags/flags.js';
import {
  HMMER3_FLAGS, LIBRARY_FLAGS, scoringOptions, type ScoringTable, SEQUENCE_FLAGS, THRESHOLD_FLAGS,
  WHOLE_SEQUENCES_FLAG,
} from '../search/flags.js';
import { PFAM_REPORT_FLAGS } from '../search/pfam-flags.js';
import { PROGRESS_FLAG } from '../search/progress.js';
import { DOMAIN_FLAGS, placeColumns, REPORT_FLAGS, reportChoices, type ReportSettings } from '../search/report.js';

const LONG_FLAGS = {
  ...REPORT_FLAGS, ...DOMAIN_FLAGS, ...PFAM_REPORT_FLAGS, ...HMMER3_FLAGS, ...THRESHOLD_FLAGS, ...LIBRARY_FLAGS,
  ...SEQUENCE_FLAGS, ...WHOLE_SEQUENCES_FLAG, ...PROGRESS_FLAG, ...CLUSTER_FLAGS,
};

/** By what a search must be, for them to apply. */
const APPLYING = {
  any: ['--format', '--progress', '--slurm', '--sbatch', '--work-dir'],
  onePass: ['--unsorted', '--shard'],
  withDomains: ['--min-coverage', '--whole-domains', '--whole-sequences'],
  ofProteins: ['--cds', '--translate', '--genetic-code', '--min-orf'],
  ofOneStrand: ['--both-strands'],
  withLibrary: ['--only', '--memory'],
  withCutoffs: ['--cutoffs', '--cutoff-fallback'],
  withClans: ['--clans'],
  bySequence: ['--no-overlap'],
} satisfies Record<string, (keyof typeof LONG_FLAGS)[]>;

export type Trait = Exclude<keyof typeof APPLYING, 'any'>;

/** Those of a search with a library of models, as hmmsearch and hmmscan are. */
export const MODEL_SEARCH: Trait[] = [
  'onePass', 'withDomains', 'ofProteins', 'ofOneStrand', 'withLibrary', 'withCutoffs', 'withClans',
];

/** Those of nhmmer and nhmmscan. */
export const LONG_TARGET_SEARCH: Trait[] = ['onePass', 'withLibrary', 'withCutoffs'];

/** A program's groups, and one of the long flags that they lack. Those make no abbreviation of the others ambiguous. */
export function withLongFlags<FlagGroups extends Groups>(groups: FlagGroups, traits: readonly Trait[]): FlagGroups {
  const own = allFlags(groups);
  const names = [...traits.flatMap((trait) => APPLYING[trait]), ...APPLYING.any].filter((name) => !(name in own));
  const added = Object.fromEntries(names.map((name) => [name, LONG_FLAGS[name]]));
  return { ...groups, 'Not in HMMER': addedIn(3, added) };
}

type Given = Pick<ParsedFlags<FlagTable>, 'given'>;

/** A flag that the program lacks is never given. */
export const longFlags = (flags: Given): ParsedFlags<typeof LONG_FLAGS & ScoringTable> => mayHave(flags);

/** What HMMER's flags and ours choose, but for the threads and the tables. */
export const programScoring = (flags: Given): ScoringOptions => scoringOptions(longFlags(flags), 'hmmer3');

export function longReportChoices(flags: Given): Partial<ReportSettings> {
  const { unsorted, minCoverage, clanFile } = reportChoices(mayHave(flags));
  const scoring = programScoring(flags);
  const removeOverlaps = longFlags(flags).has('--no-overlap');
  const { wholeDomains, wholeSequences } = scoring;
  return { unsorted, minCoverage, clanFile, removeOverlaps, wholeDomains, wholeSequences, ...placeColumns(scoring) };
}
