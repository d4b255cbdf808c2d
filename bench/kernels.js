// The rate of each kernel on each path, in billions of cells for a second of processor time, on one thread.
// Usage: [KERNEL=PART_OF_NAME] node bench/kernels.js SEQUENCES MODEL_FILE…
import { createReadStream } from 'node:fs';
import { loadModels, readSequences } from 'hmmstream';
import { createDiagonalTable } from '#lib/hmmer2/kernels/diagonal-table';
import { createDomainTable } from '#lib/hmmer2/kernels/domain-table';
import { kernels } from '#lib/hmmer2/kernels/thread';
import { createViterbiBoundTable } from '#lib/hmmer2/kernels/viterbi-bound-table';
import { createViterbiTable } from '#lib/hmmer2/kernels/viterbi-table';
import { createProfile } from '#lib/hmmer2/model/profile';
import { residuesAt, sequenceCount } from '#lib/sequences/batch';
import { availablePaths, chooseKernels } from '#lib/simd/native';
import { table } from './tables.js';

const TRIALS = 5;
const TRIAL_MICROSECONDS = 20_000;

const sweeping = (scores) => scores && ((batch, positions) => kernels.filters.sweep(scores, batch, positions));
const across = (scores) => sweeping(scores?.across && scores);
const striped = (scores) => sweeping(scores && { kernel: scores.kernel, bytes: scores.bytes });
const oneByOne = (method, scores) => (batch, positions) => {
  for (const position of positions) kernels.viterbi[method](scores, residuesAt(batch, position));
};

/** Each makes, for a profile, a function that scores a batch; or nothing, if the path has no such kernel. */
const KERNELS = {
  'Bound, striped': (profile) => striped(createViterbiBoundTable(profile)),
  'Bound, a sequence a lane': (profile) => across(createViterbiBoundTable(profile)),
  'Whole bits, striped': (profile) => striped(createDomainTable(profile)),
  'Whole bits, a sequence a lane': (profile) => across(createDomainTable(profile)),
  Prefilter: (profile) => sweeping(createDiagonalTable(profile)),
  'Exact score': (profile) => oneByOne('score', createViterbiTable(profile)),
  'Exact score and path': (profile) => oneByOne('align', createViterbiTable(profile)),
};

function microseconds() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

/** The best of several trials, since other work can only slow one down. */
function rate(score, batch, nodes) {
  const positions = [...Array(sequenceCount(batch)).keys()];
  return Math.max(...Array.from({ length: TRIALS }, () => {
    const start = microseconds();
    let rounds = 0;
    for (; microseconds() - start < TRIAL_MICROSECONDS; rounds++) score(batch, positions);
    return rounds * nodes * batch.residues.length / (microseconds() - start) / 1000;
  }));
}
