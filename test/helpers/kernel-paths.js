// Runs a test on each kind of kernel that the machine has: WebAssembly, AVX2 and AVX-512.
import test from 'ava';
import { availablePaths } from '#lib/simd/native';
import { useChosenKernels } from '#transforms/threads/kernel-choice';

/** Runs `work` with these kernels: on this thread, and in the workers and commands that it starts. */
export async function withKernels(path, work) {
  const before = process.env.HMMSTREAM_SIMD ?? '';
  const choose = (name) => {
    process.env.HMMSTREAM_SIMD = name;
    useChosenKernels();
  };
  choose(path);
  try {
    return await work();
  } finally {
    choose(before);
  }
}

/** Declares a serial test for each path. Make kernels and tables inside `body(t, path)`, not before it. */
export function testOnEachPath(title, body, paths = availablePaths()) {
  for (const path of paths) test.serial(`${title} (${path})`, (t) => withKernels(path, () => body(t, path)));
}

/** Calls a kernel of the add-on with good arguments, and then with each change to them. */
export function checkRefusals(t, kernel, good, changes) {
  const call = (change) => kernel(...Object.values({ ...good, ...change }));
  t.notThrows(() => call({}));
  for (const change of changes) {
    t.throws(() => call(change), { instanceOf: RangeError }, `${kernel.name}: ${Object.keys(change)}`);
  }
  for (const name of Object.keys(good)) {
    for (const wrong of [undefined, [1], new Int16Array(9999)]) {
      t.throws(() => call({ [name]: wrong }), { instanceOf: TypeError });
    }
  }
}
