// `hmmstream/testing`: helpers for stream fixture tests.
export { collect, collectText, feed } from './streams.js';
