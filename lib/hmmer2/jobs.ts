// The work other than a search that the HMMER 2 engine gives to threads.
import { binnedScores, paths } from './scoring/comparer.js';

export const HMMER2_JOBS = { binnedScores, paths };
