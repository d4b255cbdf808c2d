// The rate of each kernel on each path, in billions of cells for a second of processor time, on one thread.
import { createReadStream } from 'node:fs';
import { loadModels, readSequences } from 'hmmstream';
import { createDiagonalTable } from '#lib/hmmer2/kernels/diagonal-table';
import { createDomainTable } from '#lib/hmmer2/kernels/domain-table';
import { kernels } from '#lib/hmmer2/kernels/thread';
import { createViterbiBoundTable } from '#lib/hmmer2/kernels/viterbi-bound-table';
import { createViterbiTable } from '#lib/hmmer2/kernels/viterbi-table';
import { createProfile } from '#lib/hmmer2/model/profile';
import { withBatch } from '#lib/hmmer3/kernels/workspace';
import { createSsvFilter } from '#lib/hmmer3/scoring/ssv-filter';
import { lengthModel } from '#lib/hmmer3/scoring/length-model';
import { LoadedModel } from '#lib/hmmer3/scoring/loaded-model';
import { PreparedModel } from '#lib/hmmer3/scoring/prepared-model';
import { residuesAt, sequenceCount } from '#lib/sequences/batch';
import { chooseKernels } from '#lib/simd/native';
import { PATHS } from './measure.js';
import { table } from './tables.js';

const MODELS = ['rrm', 'globin', 'pkinase'];
const TRIALS = 5;
const TRIAL_MICROSECONDS = 20_000;

const filtering = (scores) => scores && ((batch, positions) => kernels.filters.run(scores, batch, positions));
const across = (scores) => filtering(scores?.across && scores);
const striped = (scores) => filtering(scores && { kernel: scores.kernel, bytes: scores.bytes });
const oneByOne = (method, scores) => (batch, positions) => {
  for (const position of positions) kernels.viterbi[method](scores, residuesAt(batch, position));
};

/** Each makes, for a profile, a function that scores a batch; or nothing, if the path has no such kernel. */
const HMMER2_KERNELS = {
  'Bound, striped': (profile) => striped(createViterbiBoundTable(profile)),
  'Bound, a sequence a lane': (profile) => across(createViterbiBoundTable(profile)),
  'Whole bits, striped': (profile) => striped(createDomainTable(profile)),
  'Whole bits, a sequence a lane': (profile) => across(createDomainTable(profile)),
  Prefilter: (profile) => filtering(createDiagonalTable(profile)),
  'Exact score': (profile) => oneByOne('score', createViterbiTable(profile)),
  'Exact score and path': (profile) => oneByOne('align', createViterbiTable(profile)),
};

/** Hardly any match reaches this, so only the SSV filter is timed. */
const HIGH_FLOOR = 110;

function ssvOfAll(models) {
  const find = createSsvFilter(models, models.map(() => HIGH_FLOOR));
  return (batch) => withBatch(batch, find);
}

const eachTarget = (work) => (model) => (batch, positions) => withBatch(batch, (space) => {
  const loaded = new LoadedModel(space, model);
  loaded.loadFloats();
  for (const span of positions.map((position) => space.spanAt(position))) work(loaded, span, lengthModel(span.length));
});
const inMatrix = (work) => eachTarget((loaded, span, target) =>
  loaded.space.scoped(() => work(loaded.matrix(span, target, 'multihit'))));

const HMMER3_KERNELS = {
  'SSV filter': (model) => ssvOfAll([model]),
  'Bound on the Viterbi filter': eachTarget((loaded, span, target) => loaded.viterbiMayReach(span, target, 0)),
  'Viterbi filter': eachTarget((loaded, span, target) => loaded.viterbiScore(span, target)),
  Forward: inMatrix((matrix) => matrix.score),
  'Forward and Backward': inMatrix((matrix) => matrix.load(0)),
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

export async function kernelRates(inputs) {
  const load = async (files) => (await Promise.all(files.map((file) => loadModels(inputs.path(file))))).flat();
  const prepared = async (files) => (await load(files)).map(({ hmmer3 }) => new PreparedModel(hmmer3));
  const [batch] = await createReadStream(inputs.path(inputs.database(1))).pipe(readSequences()).take(1).toArray();
  const row = table(`Billion cells/s on one thread, for ${MODELS.join(' / ')}`, ['Kernel', ...PATHS]);
  const report = (name, models, prepare) => row(name, ...PATHS.map((path) => {
    chooseKernels(path);
    const scorers = models.map(prepare);
    if (!scorers.some(Boolean)) return '';
    return scorers.map((score, at) => (score ? rate(score, batch, models[at].length).toFixed(1) : '–')).join(' / ');
  }));

  const profiles = (await load(MODELS.map((name) => inputs.model(name)))).map((model) => createProfile(model));
  for (const [name, prepare] of Object.entries(HMMER2_KERNELS)) report(`hmmer2: ${name}`, profiles, prepare);
  const models = await prepared(MODELS.map((name) => inputs.hmmer3Model(name)));
  for (const [name, prepare] of Object.entries(HMMER3_KERNELS)) report(`hmmer3: ${name}`, models, prepare);
  const library = await prepared([inputs.realLibrary()]);
  const whole = { length: library.reduce((nodes, { length }) => nodes + length, 0) };
  report('hmmer3: SSV filter, the whole library', [whole], () => ssvOfAll(library));
}
