// How many threads the process may keep busy. Node 20 counts the processors that it may run on, but containers and
// schedulers often grant a share of their time instead (cgroups(7)), or only state a number.
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { readSystemFile } from '../../lib/base/system-file.js';

/** For each version of cgroups: its lines in /proc/self/cgroup and mountinfo, and the files of quota and period. */
const HIERARCHIES = [
  { member: /^0::(.*)/m, mount: / - cgroup2 /, files: ['cpu.max'] },
  {
    member: /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)/m,
    mount: / - cgroup \S+ \S*\bcpu\b/,
    files: ['cpu.cfs_quota_us', 'cpu.cfs_period_us'],
  },
];

/** The folders of a group and of its ancestors. A container mounts only its own branch of the hierarchy. */
function groupFolders(group: string, mountLine: string): string[] {
  const [, , , branch, mountPoint] = mountLine.split(' ');
  const steps = posix.relative(branch, group).split('/').filter(Boolean);
  if (steps.includes('..')) return [mountPoint];
  return [mountPoint, ...steps.map((_, at) => posix.join(mountPoint, ...steps.slice(0, at + 1)))];
}

/** The processors' worth of time that the strictest of the process's cgroups grants; Infinity if none has a quota. */
export function processorQuota(read = readSystemFile): number {
  const memberships = read('/proc/self/cgroup');
  const mounts = read('/proc/self/mountinfo').split('\n');
  const quotas = HIERARCHIES.flatMap(({ member, mount, files }) => {
    const group = member.exec(memberships)?.[1];
    const mountLine = mounts.find((line) => mount.test(line));
    if (group === undefined || mountLine === undefined) return [];
    return groupFolders(group, mountLine).map((folder) => {
      const [quota, period] = files.map((file) => read(`${folder}/${file}`)).join(' ').trim().split(/\s+/);
      return Number(quota) / Number(period);
    });
  });
  // No quota reads as "max" or -1.
  return Math.min(...quotas.filter((quota) => quota > 0));
}

let quota: number | undefined;

/** One thread for each processor, within the cgroup's quota and what Slurm has allotted to the task. */
export function defaultThreadCount(): number {
  quota ??= processorQuota();
  const allotted = Number.parseInt(process.env.SLURM_CPUS_PER_TASK ?? '', 10);
  return Math.min(availableParallelism(), Math.ceil(quota), allotted > 0 ? allotted : Infinity);
}
