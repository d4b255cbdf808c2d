// `hmmstream/testing`: helpers for stream fixture tests.
export { sampleSequences } from './sample-sequences.js';
export { collect, collectText, feed } from './streams.js';
