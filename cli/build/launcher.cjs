#!/usr/bin/env node
// Becomes dist/cli/main.js: runs the bundled command, from V8's cache of its bytecode if this very Node made that.
'use strict';
const { readFileSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'command.js');
const cachePath = join(__dirname, 'command.cache');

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

const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache() });
// The build sets this for one small search, so that the cache holds the functions that such a search calls.
if (process.env.HMMSTREAM_SAVE_BYTECODE) {
  process.on('exit', () => writeFileSync(cachePath, Buffer.concat([cacheKey(), script.createCachedData()])));
}

/** A small search needs none of these, so each is loaded when something of it is first used. */
const DEFERRED = ['node:os', 'node:worker_threads', 'node:zlib'];
const defer = (name) => new Proxy({}, { get: (_, key) => require(name)[key] });
script.runInThisContext()((name) => (DEFERRED.includes(name) ? defer(name) : require(name)), filename);
