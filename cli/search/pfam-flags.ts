// The report flags that only pfam has, which merge takes too.
import { extension, toggle } from '../flags/flags.js';

export const PFAM_REPORT_FLAGS = {
  '--acc': toggle('show accessions in place of names in the text report'),
  '--no-overlap': extension(toggle('keep the best-scoring set of domains that do not overlap')),
};
