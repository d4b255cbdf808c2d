// The tests that need a Slurm cluster and Snakemake. `npm run test:cluster` starts the cluster for them.
export default { files: ['test/cluster/*.cluster.js'], workerThreads: false, serial: true, timeout: '5m' };
