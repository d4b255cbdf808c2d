// The work other than a search that the HMMER 2 engine gives to threads.
import { binnedScores } from './scoring/binned-scores.js';
import { paths } from './scoring/paths.js';
import { wholeDomains } from './whole/job.js';

export const HMMER2_JOBS = { binnedScores, paths, wholeDomains };
