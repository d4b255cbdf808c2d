// The files are laid out as cgroups(7) and proc(5) describe them.
import { availableParallelism } from 'node:os';
import test from 'ava';
import { memoryQuota, processorQuota } from '#transforms/threads/control-groups';
import { defaultMemoryBudget } from '#transforms/threads/memory-budget';
import { defaultThreadCount } from '#transforms/threads/thread-count';

const VERSION_2 = '30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n';
const version1 = (branch) => `31 22 0:27 ${branch} /cg/cpuset rw - cgroup cgroup rw,cpuset
32 22 0:28 ${branch} /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n`;
const quota1 = (folder, quota) =>
  ({ [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`, [`${folder}/cpu.cfs_period_us`]: '100000\n' });

const MACHINES = [
  ['no cgroups', '', '', {}, Infinity],
  ['version 2 with no quota', '0::/a\n', VERSION_2, { '/sys/fs/cgroup/a/cpu.max': 'max 100000\n' }, Infinity],
  ['a container of version 2', '0::/\n', VERSION_2, { '/sys/fs/cgroup/cpu.max': '150000 100000\n' }, 1.5],
  ['a stricter ancestor', '0::/a/b\n', VERSION_2, {
    '/sys/fs/cgroup/a/cpu.max': '100000 50000\n', '/sys/fs/cgroup/a/b/cpu.max': '800000 100000\n',
  }, 2],
  ['a host of version 1', '5:cpuset:/other\n4:cpu,cpuacct:/job\n0::/\n', version1('/'), {
    ...quota1('/cg/cpu,cpuacct', -1), ...quota1('/cg/cpu,cpuacct/job', 300_000),
  }, 3],
  ['a container of version 1', '4:cpu,cpuacct:/box/1\n', version1('/box/1'), quota1('/cg/cpu,cpuacct', 50_000), 0.5],
];

for (const [machine, groups, mounts, quotas, expected] of MACHINES) {
  test(`the quota with ${machine}`, (t) => {
    const files = { '/proc/self/cgroup': groups, '/proc/self/mountinfo': mounts, ...quotas };
    t.is(processorQuota((path) => files[path] ?? ''), expected);
  });
}

const VARIABLES = ['SLURM_CPUS_PER_TASK', 'NSLOTS', 'LSB_DJOB_NUMPROC', 'NCPUS', 'PBS_NUM_PPN'];

for (const variable of VARIABLES) {
  test(`${variable} lowers the default, and never raises it`, (t) => {
    for (const other of VARIABLES) delete process.env[other];
    const counts = ['1', '100000', 'junk', '0', ''].map((allotted) => {
      process.env[variable] = allotted;
      return defaultThreadCount();
    });
    const usual = Math.min(availableParallelism(), Math.ceil(processorQuota()));
    t.deepEqual(counts, [1, usual, usual, usual, usual]);
  });
}

test('the memory quota is the strictest of a group and its ancestors, in either version', (t) => {
  const quota = (groups, mounts, limits) =>
    memoryQuota((path) => ({ '/proc/self/cgroup': groups, '/proc/self/mountinfo': mounts, ...limits })[path] ?? '');
  const limits = { '/sys/fs/cgroup/job/memory.max': '5000\n', '/sys/fs/cgroup/job/step/memory.max': 'max\n' };
  t.is(quota('0::/job/step\n', VERSION_2, limits), 5000);
  t.is(quota('0::/job/step\n', VERSION_2, { ...limits, '/sys/fs/cgroup/job/step/memory.high': '4000\n' }), 4000);
  t.is(quota('0::/other\n', VERSION_2, limits), Infinity);
  const mounts = `${version1('/')}33 22 0:29 / /cg/memory rw - cgroup cgroup rw,memory\n`;
  t.is(quota('4:cpu:/\n3:memory:/job\n', mounts, { '/cg/memory/job/memory.limit_in_bytes': '7000\n' }), 7000);
});

test('the default memory budget is half of what a limit leaves beyond 192 MB, from 16 MB to 1 GB', (t) => {
  const megabytes = (environment, quota = Infinity) => defaultMemoryBudget(environment, quota * 2 ** 20) / 2 ** 20;
  t.deepEqual([Infinity, 8000, 992, 100].map((quota) => megabytes({}, quota)), [1024, 1024, 400, 16]);
  t.is(megabytes({ SLURM_MEM_PER_NODE: '592' }, 992), 200);
  t.is(megabytes({ SLURM_MEM_PER_CPU: '248', SLURM_CPUS_ON_NODE: '4' }), 400);
  t.is(megabytes({ SLURM_MEM_PER_NODE: '0' }), 1024);
});
