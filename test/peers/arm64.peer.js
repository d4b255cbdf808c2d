// Node for arm64 Linux, emulated. Needs Debian's qemu-user, libc6-arm64-cross and libstdc++6-arm64-cross.
import test from 'ava';
import { MAIN } from '../helpers/cli.js';
import { fetchNode, run, testSameOutput } from '../helpers/platforms.js';

const node = (words) =>
  run('qemu-aarch64', ['-L', '/usr/aarch64-linux-gnu', 'package/bin/node', ...words], { HMMSTREAM_SIMD: '' });

test.before(() => fetchNode('linux-arm64'));

testSameOutput('arm64', (words) => node([MAIN, ...words]));
