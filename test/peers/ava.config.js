// The tests that need HMMER, other programs or data from Debian's packages; `.ci/run` lists them.
export default { files: ['test/peers/*.peer.js'], workerThreads: false, timeout: '5m' };
