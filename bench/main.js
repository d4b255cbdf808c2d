// npm run bench -- [--runs N] [--folder DIR] [--chart FILE] [--library FILE] [SECTION...]
// docs/performance.md gives the method.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { accuracy } from './accuracy.js';
import { cores } from './cores.js';
import { agreement, families, library, pressed } from './hmmer3.js';
import { Inputs, missingFiles, PACKAGES } from './inputs.js';
import { kernelRates as kernels } from './kernels.js';
import { memory } from './memory.js';
import { search } from './search.js';
import { wholeDomains as domains } from './whole-domains.js';
import { overheads, workloads } from './workloads.js';

const SECTIONS = {
  search, library, families, pressed, workloads, overheads, cores, kernels, memory, agreement, accuracy, domains,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '3' },
    folder: { type: 'string' },
    chart: { type: 'string' },
    library: { type: 'string' },
  },
});

function stop(message) {
  console.error(message);
  process.exit(1);
}

const runs = Number(values.runs);
if (!Number.isInteger(runs) || runs < 1) stop('--runs needs a whole number of 1 or more');
if (positionals.some((name) => !(name in SECTIONS))) stop(`The sections are ${Object.keys(SECTIONS).join(', ')}.`);
console.log(`Needs these Debian packages: ${PACKAGES}`);
if (missingFiles().length > 0) stop(`Install them first; ${missingFiles()[0]} is missing.`);
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}; medians of ${runs} runs.`);

// Inputs in a folder of the user's choosing are kept for the next run.
const folder = values.folder ? resolve(values.folder) : mkdtempSync(join(tmpdir(), 'hmmstream-bench-'));
mkdirSync(folder, { recursive: true });
try {
  const inputs = await Inputs.open(folder, values.library);
  for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
    await SECTIONS[name](inputs, { runs, chart: values.chart });
  }
} finally {
  if (!values.folder) rmSync(folder, { recursive: true });
}
