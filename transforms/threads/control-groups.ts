// The limits that containers and schedulers set through Linux's control groups (cgroups(7)).
import { posix } from 'node:path';
import { readSystemFile } from '../../lib/base/system-file.js';

/** The folders of a group and of its ancestors. A container mounts only its own branch of the hierarchy. */
function groupFolders(group: string, mountLine: string): string[] {
  const [, , , branch, mountPoint] = mountLine.split(' ');
  const steps = posix.relative(branch, group).split('/').filter(Boolean);
  if (steps.includes('..')) return [mountPoint];
  return [mountPoint, ...steps.map((_, at) => posix.join(mountPoint, ...steps.slice(0, at + 1)))];
}

/** The numbers in a controller's files, for each group that binds the process. No limit reads as NaN or -1. */
function settings(controller: string, version2: string[], version1: string[], read: typeof readSystemFile): number[][] {
  const memberships = read('/proc/self/cgroup').split('\n').map((line) => line.split(':'));
  const mounts = read('/proc/self/mountinfo').split('\n');
  const hierarchies = [
    { member: '', type: ' - cgroup2 ', files: version2 }, { member: controller, type: ' - cgroup ', files: version1 },
  ];
  return hierarchies.flatMap(({ member, type, files }) => {
    const group = memberships.find(([, names]) => names?.split(',').includes(member))?.slice(2).join(':');
    const mountLine = mounts.find((line) =>
      line.includes(type) && (!member || line.slice(line.lastIndexOf(' ') + 1).split(',').includes(member)));
    if (group === undefined || mountLine === undefined) return [];
    return groupFolders(group, mountLine).map((folder) =>
      files.flatMap((file) => read(`${folder}/${file}`).trim().split(' ')).map(Number));
  });
}

const strictest = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));

/** The processors' worth of time that the strictest of the process's groups grants; Infinity if none has a quota. */
export function processorQuota(read = readSystemFile): number {
  const quotas = settings('cpu', ['cpu.max'], ['cpu.cfs_quota_us', 'cpu.cfs_period_us'], read);
  return strictest(quotas.map(([quota, period]) => quota / period));
}

/** Likewise the bytes of memory. Past `memory.high` a process is not killed, but is brought to a crawl. */
export function memoryQuota(read = readSystemFile): number {
  return strictest(settings('memory', ['memory.max', 'memory.high'], ['memory.limit_in_bytes'], read).flat());
}
