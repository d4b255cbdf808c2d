// hmmstream search: each model's sequences, as hmmsearch lists them.
import { SEARCH_TITLE } from '../../lib/hmmer2/report/search-frame.js';
import { CLUSTER_FLAGS } from '../cluster/flags.js';
import { ENGINE_CHOICE_FLAGS } from '../search/engine-choice.js';
import {
  HMMER2_FLAGS, HMMER3_FLAGS, LIBRARY_FLAGS, SEQUENCE_FLAGS, SPEED_FLAGS, THRESHOLD_FLAGS, WHOLE_SEQUENCES_FLAG,
} from '../search/flags.js';
import {
  ACCESSION_FLAG, DOMAIN_FLAGS, HMMER2_REPORT_FLAGS, HMMER3_REPORT_FLAGS, REPORT_FLAGS,
} from '../search/report.js';
import { runSearch } from '../search/run.js';
import { defineCommand } from '../flags/command.js';
import { extension, toggle } from '../flags/flags.js';

const engineFlags = {
  hmmer2: {
    ...HMMER2_FLAGS,
    ...HMMER2_REPORT_FLAGS,
    '--histogram': extension(toggle('add the histogram of all scores to the text report (slower)')),
  },
  hmmer3: { ...HMMER3_FLAGS, ...HMMER3_REPORT_FLAGS, ...ACCESSION_FLAG },
};

export const command = defineCommand({
  title: SEARCH_TITLE,
  operands: ['<models...>', '[sequences...]'],
  example: '-E 0.001 --format tsv globin.hmm proteins.fa.gz',
  groups: {
    Engine: ENGINE_CHOICE_FLAGS,
    Thresholds: THRESHOLD_FLAGS,
    Models: LIBRARY_FLAGS,
    Sequences: SEQUENCE_FLAGS,
    Output: { ...REPORT_FLAGS, ...WHOLE_SEQUENCES_FLAG, ...DOMAIN_FLAGS },
    'Only with --engine hmmer2': engineFlags.hmmer2,
    'Only with --engine hmmer3': engineFlags.hmmer3,
    Speed: SPEED_FLAGS,
    Cluster: CLUSTER_FLAGS,
  },
  run: (flags, { program }) =>
    runSearch(flags, program, { groupBy: 'model', engineFlags, histogram: flags.has('--histogram') }),
});
