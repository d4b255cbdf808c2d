// HMMER 3's hmmsearch: each model against a file of sequences.
import { titleOf } from '../../../lib/hmmer3/report/programs.js';
import { MODEL_SEARCH, withLongFlags } from '../long-flags.js';
import { defineProgram } from '../program.js';
import { formatOption, loadLibrary, runProgramSearch } from '../search.js';
import {
  ALIGNMENT_OPTION, CPU_OPTION, CUTOFF_OPTIONS, FILTER_OPTIONS, LAYOUT_OPTIONS, LIMIT_OPTIONS, OUTPUT_OPTION,
  PFAM_TABLE_OPTION, SEED_OPTION, STATISTICS_OPTIONS, TABLE_OPTIONS,
} from '../search-options.js';

export const command = defineProgram({
  ...titleOf('hmmsearch'),
  operands: ['<hmmfile>', '<seqdb>'],
  groups: withLongFlags({
    Output: { ...OUTPUT_OPTION, ...ALIGNMENT_OPTION, ...TABLE_OPTIONS, ...PFAM_TABLE_OPTION, ...LAYOUT_OPTIONS },
    Thresholds: { ...LIMIT_OPTIONS, ...CUTOFF_OPTIONS },
    Filters: FILTER_OPTIONS,
    Other: {
      ...STATISTICS_OPTIONS,
      ...SEED_OPTION,
      '--tformat': formatOption('sequences', 'targ <seqfile> format asserted'),
      ...CPU_OPTION,
    },
  }, MODEL_SEARCH),
  run: (flags, program) => runProgramSearch(flags, program, {
    loadModels: (_mayBeLazy, thresholds) => loadLibrary(flags, false, thresholds),
    format: flags.get('--tformat'),
  }),
});
