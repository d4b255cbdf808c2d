// Estimates of the time on 32 cores, from a machine with fewer. docs/performance.md gives the method. Linux only.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { commandLine, environmentIn, hmmstream, measure, usageOfLast } from './measure.js';
import { megabytes, ratio, seconds, table } from './tables.js';

const CORES = 32;
const LOOK_MILLISECONDS = 15;
/** Long enough that every thread that can run has had its turn. */
const SLICE_SECONDS = 0.06;
const COPIES = 60;

const unlessGone = (read, otherwise) => {
  try {
    return read();
  } catch {
    return otherwise;
  }
};

const childOf = (pid) => unlessGone(() => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'), '').trim();

/** Each thread's processor time so far. */
function clocksOf(pid) {
  const clock = (id) => Number.parseInt(readFileSync(`/proc/${pid}/task/${id}/schedstat`, 'utf8')) / 1e9;
  const ids = pid ? unlessGone(() => readdirSync(`/proc/${pid}/task`), []) : [];
  return new Map(ids.flatMap((id) => unlessGone(() => [[id, clock(id)]], [])));
}

/** The looks are cut into slices, and a slice lasts as long as its busiest thread has worked. */
function criticalPath(looks) {
  const clocks = new Map();
  let [total, longest, opening] = [0, 0, new Map()];
  for (const look of looks) {
    for (const [id, time] of look) {
      clocks.set(id, time);
      longest = Math.max(longest, time - (opening.get(id) ?? 0));
    }
    if (longest >= SLICE_SECONDS) [total, longest, opening] = [total + longest, 0, new Map(clocks)];
  }
  return total + longest;
}

async function estimate(folder, { words, input }) {
  const line = `exec ${commandLine(words)} > /dev/null ${input ? `< <(exec setsid -f cat ${input})` : ''}`;
  const timer = spawn('bash', ['-c', line], { cwd: folder, env: environmentIn(folder), stdio: 'ignore' });
  const exit = once(timer, 'exit');
  const looks = [];
  for (; timer.exitCode === null; await sleep(LOOK_MILLISECONDS)) {
    looks.push(clocksOf(childOf(timer.pid).split(' ').at(-1)));
  }
  if ((await exit)[0] !== 0) throw new Error(`${words.join(' ')} failed`);
  return { ...usageOfLast(folder), seconds: criticalPath(looks) };
}

function jobsFor(inputs) {
  const [database, proteome] = [inputs.database(COPIES), inputs.spacedProteins(3000)];
  const [globin, pkinase] = [inputs.model('globin'), inputs.hmmer3Model('pkinase')];
  const search3 = ['search', '--engine', 'hmmer3'];
  return [
    ['`annotate`, 3,000 proteins and 2,000 models', ['annotate', inputs.largeLibrary(2000), proteome]],
    ['`hmmscan`, the same, pressed', ['hmmscan', '--cut_ga', inputs.pressedLibrary(2000), proteome]],
    ['pkinase, `--engine hmmer3`', [...search3, pkinase, database]],
    ['pkinase', ['search', inputs.model('pkinase'), database]],
    ['globin, as a shard', ['search', '--shard', '1/1', globin, database]],
    ['globin, from a pipe', ['search', globin], database],
    ['globin, from gzip', ['search', globin, inputs.gzippedDatabase(COPIES)]],
    ['jackhmmer, three rounds of pkinase', ['jackhmmer', '-N', 3, inputs.member('pkinase'), inputs.database()]],
    ['`--translate`, 50 million bases', [...search3, '--translate', pkinase, inputs.chromosome(50)]],
    ['nhmmer, 250 million bases', ['nhmmer', inputs.hmmer3Model('MADE1'), inputs.chromosome(250)]],
  ];
}

export async function cores(inputs) {
  const row = table(`Estimates for ${CORES} cores`, ['Job', 'Two cores', `${CORES} cores`, 'Ratio', 'Peak memory']);
  for (const [label, [command, ...words], input] of jobsFor(inputs)) {
    const on = (count) => hmmstream(command, '--cpu', count, ...words);
    const two = measure(inputs.folder, { words: on(2), before: input && `cat ${input} |` });
    const many = await estimate(inputs.folder, { words: on(CORES), input });
    const gain = ratio(two.seconds / many.seconds);
    row(label, seconds(two.seconds), seconds(many.seconds), gain, megabytes(many.megabytes));
  }
}
