// The tests that need Wine. `.ci/windows` installs it and runs them.
export default { files: ['test/windows/*.windows.js'], workerThreads: false, serial: true, timeout: '5m' };
