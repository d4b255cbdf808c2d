// hmmstream pfam: each sequence's models, as hmmpfam and hmmscan list them.
import { PFAM_TITLE } from '../../lib/hmmer2/report/search-frame.js';
import { CLUSTER_FLAGS } from '../cluster/flags.js';
import { ENGINE_CHOICE_FLAGS } from '../search/engine-choice.js';
import {
  HMMER2_FLAGS, HMMER3_FLAGS, LIBRARY_FLAGS, SEQUENCE_FLAGS, SPEED_FLAGS, THRESHOLD_FLAGS, WHOLE_SEQUENCES_FLAG,
} from '../search/flags.js';
import { PFAM_REPORT_FLAGS } from '../search/pfam-flags.js';
import { DOMAIN_FLAGS, HMMER2_REPORT_FLAGS, HMMER3_REPORT_FLAGS, REPORT_FLAGS } from '../search/report.js';
import { runSearch } from '../search/run.js';
import { defineCommand } from '../flags/command.js';
import { toggle } from '../flags/flags.js';

const engineFlags = {
  hmmer2: { ...HMMER2_FLAGS, ...HMMER2_REPORT_FLAGS },
  hmmer3: { ...HMMER3_FLAGS, ...HMMER3_REPORT_FLAGS },
};

export const command = defineCommand({
  title: PFAM_TITLE,
  operands: ['<models...>', '[sequences...]'],
  example: '--engine hmmer3 --cut_ga --no-overlap Pfam-A.hmm.gz proteins.fa',
  groups: {
    Engine: ENGINE_CHOICE_FLAGS,
    Thresholds: THRESHOLD_FLAGS,
    Models: LIBRARY_FLAGS,
    Sequences: { ...SEQUENCE_FLAGS, '-n': toggle('accepted for HMMER 2\'s sake; the models decide the alphabet') },
    Output: { ...REPORT_FLAGS, ...WHOLE_SEQUENCES_FLAG, ...DOMAIN_FLAGS, ...PFAM_REPORT_FLAGS },
    'Only with --engine hmmer2': engineFlags.hmmer2,
    'Only with --engine hmmer3': engineFlags.hmmer3,
    Speed: SPEED_FLAGS,
    Cluster: CLUSTER_FLAGS,
  },
  run: (flags, { program }) =>
    runSearch(flags, program, { groupBy: 'sequence', engineFlags, removeOverlaps: flags.has('--no-overlap') }),
});
