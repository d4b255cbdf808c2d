import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hmmstream } from './cli.js';
import { fixture, scratchFolder } from './files.js';

/** Copies of a small model, under these `name` or `name accession` labels. */
export function library(...labels) {
  return labels.map((label) => label.split(' ')).map(([name, accession]) => fixture('helix.hmm').toString()
    .replace('NAME  helix', `NAME  ${name}`).replace(/^ACC .*\n/m, accession ? `ACC   ${accession}\n` : '')).join('');
}

export const namesIn = (text) => [...String(text).matchAll(/^NAME +(.*)/gm)].map(([, name]) => name);

/** A scratch folder that holds `files`, and ways to work in it. */
export function workspace(t, files = {}) {
  const folder = scratchFolder(t);
  const write = (name, content) => writeFileSync(join(folder, name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    write,
    read: (name) => readFileSync(join(folder, name)),
    run: (line, options) => hmmstream(line.split(' '), { cwd: folder, ...options }),
  };
}
