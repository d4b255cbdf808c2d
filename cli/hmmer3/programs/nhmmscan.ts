// HMMER 3's nhmmscan: each DNA sequence, on both strands, against a library.
import { HmmstreamError } from '../../../lib/base/errors.js';
import { titleOf } from '../../../lib/hmmer3/report/programs.js';
import type { Model } from '../../../lib/model/model.js';
import { inputName } from '../../files/input.js';
import { LONG_TARGET_SEARCH, withLongFlags } from '../long-flags.js';
import {
  BIAS_OPTIONS, DFAM_TABLE_OPTION, DOMAIN_OPTIONS, STRAND_OPTIONS, WINDOW_FILTER_OPTIONS,
  WINDOW_OPTIONS, withoutEffect,
} from '../long-target-options.js';
import { runLongTargetSearch } from '../long-target-search.js';
import { defineProgram } from '../program.js';
import { formatOption, loadLibrary } from '../search.js';
import {
  CPU_OPTION, CUTOFF_OPTIONS, LAYOUT_OPTIONS, limitOptions, OUTPUT_OPTION, SEED_OPTION, STATISTICS_OPTIONS,
  TABLE_OPTIONS,
} from '../search-options.js';

/** As HMMER does, it asks that only of the first. */
function withMaxLength(models: readonly Model[], path: string): readonly Model[] {
  const [{ name, alphabet, hmmer3 }] = models;
  if (alphabet === 'amino' || hmmer3?.maxLength) return models;
  const reason = 'the model has no MAXL line, which nhmmscan needs; build it again, or search with nhmmer';
  throw new HmmstreamError('format', reason, { file: inputName(path), record: name });
}

export const command = defineProgram({
  ...titleOf('nhmmscan'),
  operands: ['<hmmdb>', '<seqfile>'],
  example: '--cut_ga --format tsv Dfam.hmm contigs.fna',
  groups: withLongFlags({
    Output: { ...OUTPUT_OPTION, '--tblout': TABLE_OPTIONS['--tblout'], ...DFAM_TABLE_OPTION, ...LAYOUT_OPTIONS },
    Thresholds: { ...limitOptions('profile'), ...DOMAIN_OPTIONS, ...CUTOFF_OPTIONS },
    Filters: { ...WINDOW_FILTER_OPTIONS, ...BIAS_OPTIONS },
    Other: {
      '--nonull2': STATISTICS_OPTIONS['--nonull2'],
      ...STRAND_OPTIONS,
      '-Z': withoutEffect(STATISTICS_OPTIONS['-Z'], true),
      ...SEED_OPTION,
      '--qformat': formatOption('sequences', 'input seqfile format asserted'),
      '--w_beta': withoutEffect(WINDOW_OPTIONS['--w_beta'], true),
      '--w_length': withoutEffect(WINDOW_OPTIONS['--w_length'], true),
      ...CPU_OPTION,
    },
  }, LONG_TARGET_SEARCH),
  run: (flags, program) => runLongTargetSearch(flags, program, {
    loadModels: async (_mayBeLazy, thresholds) =>
      withMaxLength(await loadLibrary(flags, false, thresholds, 'PFAMDB'), flags.operands[0]),
    format: flags.get('--qformat'),
  }),
});
