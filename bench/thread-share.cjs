// Preloaded into a command, this writes its main thread's share of the processor time to share.txt. Linux only.
const { readFileSync, writeFileSync } = require('node:fs');

process.on('exit', () => {
  const mainNanoseconds = Number.parseInt(readFileSync(`/proc/self/task/${process.pid}/schedstat`, 'utf8'));
  const { user, system } = process.cpuUsage();
  writeFileSync('share.txt', String(mainNanoseconds / 1000 / (user + system)));
});
