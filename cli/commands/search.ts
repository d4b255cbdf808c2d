// hmmstream search: HMMER 2's hmmsearch.
import { SEARCH_TITLE } from '../../lib/hmmer2/report/search-frame.js';
import { CLUSTER_FLAGS } from '../cluster/flags.js';
import { SCORING_FLAGS, SEQUENCE_FLAGS, SPEED_FLAGS, THRESHOLD_FLAGS } from '../searching/flags.js';
import { REPORT_FLAGS } from '../searching/report.js';
import { runSearch } from '../searching/run.js';
import { defineCommand } from '../shell/command.js';
import { extension, toggle } from '../shell/flags.js';

export const command = defineCommand({
  title: SEARCH_TITLE,
  operands: ['<models>', '[sequences...]'],
  example: '-E 0.001 --format tsv globin.hmm proteins.fa.gz',
  groups: {
    Thresholds: THRESHOLD_FLAGS,
    Scoring: SCORING_FLAGS,
    Sequences: SEQUENCE_FLAGS,
    Output: {
      ...REPORT_FLAGS,
      '--histogram': extension(toggle('add the histogram of all scores to the text report (slower)')),
    },
    Speed: SPEED_FLAGS,
    Cluster: CLUSTER_FLAGS,
  },
  run: (flags, { program }) => runSearch(flags, program, { groupBy: 'model', histogram: flags.has('--histogram') }),
});
