#!/usr/bin/env node
// Becomes dist/cli/main.js and dist/cli/worker.js: runs the bundle for the command or for a worker, from V8's cache
// of its bytecode if this very Node made that.
'use strict';
const { readFileSync, statSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { Script } = require('node:vm');

const bundle = basename(__filename) === 'worker.js' ? 'tasks' : 'command';
const filename = join(__dirname, `${bundle}.js`);
const cachePath = join(__dirname, `${bundle}.cache`);

/**
 * The cache opens with this. V8's own check lets through the bytecode of other releases of Node 20, which then crashes.
 * The size of the executable tells apart the builds of one release, such as a distribution's.
 */
function cacheKey() {
  const { versions, platform, arch, execPath } = process;
  return Buffer.from(JSON.stringify([versions, platform, arch, statSync(execPath).size]));
}

function readCache() {
  try {
    const [key, cache] = [cacheKey(), readFileSync(cachePath)];
    return key.equals(cache.subarray(0, key.length)) ? cache.subarray(key.length) : undefined;
  } catch {
    return undefined;
  }
}

const compile = () => new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache() });
const save = (compiled) => writeFileSync(cachePath, Buffer.concat([cacheKey(), compiled.createCachedData()]));

// The build sets this. The workers' cache holds every function, since each thread would compile them for itself.
if (process.env.HMMSTREAM_SAVE_BYTECODE === bundle && bundle === 'tasks') {
  const { setFlagsFromString } = require('node:v8');
  setFlagsFromString('--no-lazy');
  const whole = compile();
  setFlagsFromString('--lazy');
  save(whole);
  process.exit();
}
const script = compile();
// The command's is four times as large, and holds only the functions that a few small searches call.
if (process.env.HMMSTREAM_SAVE_BYTECODE === bundle) process.on('exit', () => save(script));

/** A small search needs none of these, so each is loaded when something of it is first used. */
const DEFERRED = ['node:net', 'node:os', 'node:worker_threads', 'node:zlib'];
const defer = (name) => new Proxy({}, { get: (_, key) => require(name)[key] });
script.runInThisContext()((name) => (DEFERRED.includes(name) ? defer(name) : require(name)), filename, {});
