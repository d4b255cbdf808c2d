// Loaded into a task through NODE_OPTIONS, so that a test can catch it mid-run without a race.
// If the folder HOLD_FOLDER has a file hold-N, task N renames it held-N and stands still, with its part half written.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';

const { HOLD_FOLDER: folder, SLURM_ARRAY_TASK_ID: task } = process.env;
const { writeFileSync } = fs;

fs.writeFileSync = (...args) => {
  writeFileSync(...args);
  if (!fs.existsSync(join(folder, `hold-${task}`))) return;
  fs.renameSync(join(folder, `hold-${task}`), join(folder, `held-${task}`));
  while (fs.existsSync(join(folder, `held-${task}`))) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
};
syncBuiltinESMExports();
