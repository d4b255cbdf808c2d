#!/usr/bin/env node
// Becomes dist/cli/main.js: runs the bundled command, from V8's cache of its bytecode if that suits this Node.
'use strict';
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'command.js');
const cachePath = join(__dirname, 'command.cache');
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cachePath) ? readFileSync(cachePath) : undefined,
});
// The build sets this for one small search, so that the cache holds the functions that such a search calls.
if (process.env.HMMSTREAM_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cachePath, script.createCachedData()));

/** A small search needs none of these, so each is loaded when something of it is first used. */
const DEFERRED = ['node:os', 'node:worker_threads', 'node:zlib'];
const defer = (name) => new Proxy({}, { get: (_, key) => require(name)[key] });
script.runInThisContext()((name) => (DEFERRED.includes(name) ? defer(name) : require(name)), filename);
