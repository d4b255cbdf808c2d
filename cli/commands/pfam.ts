// hmmstream pfam: HMMER 2's hmmpfam.
import { PFAM_TITLE } from '../../lib/hmmer2/report/search-frame.js';
import { CLUSTER_FLAGS } from '../cluster/flags.js';
import { SCORING_FLAGS, SEQUENCE_FLAGS, SPEED_FLAGS, THRESHOLD_FLAGS } from '../searching/flags.js';
import { PFAM_REPORT_FLAGS, pfamReportChoices } from '../searching/pfam-flags.js';
import { REPORT_FLAGS } from '../searching/report.js';
import { runSearch } from '../searching/run.js';
import { defineCommand } from '../shell/command.js';
import { toggle } from '../shell/flags.js';

export const command = defineCommand({
  title: PFAM_TITLE,
  operands: ['<models>', '[sequences...]'],
  example: '-E 0.01 --no-overlap Pfam-A.hmm.gz proteins.fa',
  groups: {
    Thresholds: THRESHOLD_FLAGS,
    Scoring: SCORING_FLAGS,
    Sequences: { ...SEQUENCE_FLAGS, '-n': toggle('accepted for HMMER 2\'s sake; the models decide the alphabet') },
    Output: { ...REPORT_FLAGS, ...PFAM_REPORT_FLAGS },
    Speed: SPEED_FLAGS,
    Cluster: CLUSTER_FLAGS,
  },
  run: (flags, { program }) => runSearch(flags, program, { groupBy: 'sequence', ...pfamReportChoices(flags) }),
});
