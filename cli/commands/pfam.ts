// hmmstream pfam: HMMER 2's hmmpfam.
import { PFAM_TITLE } from '../../lib/report/search-frame.js';
import { SCORING_FLAGS, SEQUENCE_FLAGS, SPEED_FLAGS, THRESHOLD_FLAGS } from '../searching/flags.js';
import { REPORT_FLAGS } from '../searching/report.js';
import { runSearch } from '../searching/run.js';
import { defineCommand } from '../shell/command.js';
import { extension, toggle } from '../shell/flags.js';

export const command = defineCommand({
  title: PFAM_TITLE,
  operands: ['<models>', '[sequences...]'],
  example: '-E 0.01 --no-overlap Pfam-A.hmm.gz proteins.fa',
  groups: {
    Thresholds: THRESHOLD_FLAGS,
    Scoring: SCORING_FLAGS,
    Sequences: { ...SEQUENCE_FLAGS, '-n': toggle('accepted for HMMER 2\'s sake; the models decide the alphabet') },
    Output: {
      ...REPORT_FLAGS,
      '--acc': toggle('show model accessions in place of names in the text report'),
      '--no-overlap': extension(toggle('keep the best-scoring set of domains that do not overlap')),
    },
    Speed: SPEED_FLAGS,
  },
  run: (flags, { program }) => runSearch(flags, program, {
    groupBy: 'sequence', accessions: flags.has('--acc'), removeOverlaps: flags.has('--no-overlap'),
  }),
});
