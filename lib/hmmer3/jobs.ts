// The work other than a search that the HMMER 3 engine gives to threads.
import { wholePaths } from './aligning/whole-paths.js';
import { calibrate } from './building/calibration.js';
import { buildFromAlignment } from './building/from-alignment.js';
import { buildFromSequence } from './building/from-sequence.js';

export const HMMER3_JOBS = {
  buildFromAlignment, buildFromSequence, calibrateParameters: calibrate, wholePaths,
};
