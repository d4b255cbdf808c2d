// HMMER 3's hmmscan: each sequence against a library.
import { titleOf } from '../../../lib/hmmer3/report/programs.js';
import { MODEL_SEARCH, withLongFlags } from '../long-flags.js';
import { defineProgram } from '../program.js';
import { formatOption, loadLibrary, runProgramSearch } from '../search.js';
import {
  CPU_OPTION, CUTOFF_OPTIONS, FILTER_OPTIONS, LAYOUT_OPTIONS, limitOptions, OUTPUT_OPTION,
  PFAM_TABLE_OPTION, SEED_OPTION, STATISTICS_OPTIONS, TABLE_OPTIONS,
} from '../search-options.js';

export const command = defineProgram({
  ...titleOf('hmmscan'),
  operands: ['<hmmdb>', '<seqfile>'],
  groups: withLongFlags({
    Output: { ...OUTPUT_OPTION, ...TABLE_OPTIONS, ...PFAM_TABLE_OPTION, ...LAYOUT_OPTIONS },
    Thresholds: { ...limitOptions('profile'), ...CUTOFF_OPTIONS },
    Filters: FILTER_OPTIONS,
    Other: {
      ...STATISTICS_OPTIONS,
      ...SEED_OPTION,
      '--qformat': formatOption('sequences', 'input seqfile format asserted'),
      ...CPU_OPTION,
    },
  }, [...MODEL_SEARCH, 'bySequence']),
  run: (flags, program) => runProgramSearch(flags, program, {
    loadModels: (mayBeLazy, thresholds) => loadLibrary(flags, mayBeLazy, thresholds, 'PFAMDB'),
    format: flags.get('--qformat'),
  }),
});
