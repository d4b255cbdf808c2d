// Local paths through a protein model as bytes, which threads can pass on and count without making an object or a
// string for each. A row is its first node and its length, and then a byte for each step: the state and its symbol.
import type { TracedSequence } from '../../alignment/layout.js';
import type { DomainPath } from '../../model/path.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';

export interface PackedPath {
  modelFrom: number;
  steps: Uint8Array;
}

/** A step is its state shifted left by `STATE_SHIFT`, plus the number of the symbol that it emits. */
const MATCH = 0, INSERT = 1, DELETE = 2;
const STATE_SHIFT = 5;
export const SYMBOL_MASK = 31;

const STATES = 'MID';
const HEAD_BYTES = 8;
const { codes, symbols } = HMMER3_ALPHABETS.amino;

/** Each path covers all its residues, and starts and ends with a match state. */
export function packPaths(rows: readonly TracedSequence[]): Uint8Array {
  const [insert, deletion] = [STATES.charCodeAt(INSERT), STATES.charCodeAt(DELETE)];
  const size = rows.reduce((sum, { path }) => sum + HEAD_BYTES + (path as DomainPath).states.length, 0);
  const bytes = Buffer.allocUnsafeSlow(size);
  let at = 0;
  for (const { residues, path } of rows) {
    const { modelFrom, states } = path as DomainPath;
    at = bytes.writeUInt32LE(states.length, bytes.writeUInt32LE(modelFrom, at));
    for (let step = 0, residue = 0; step < states.length; step++) {
      const state = states.charCodeAt(step);
      if (state === deletion) bytes[at++] = DELETE << STATE_SHIFT;
      else bytes[at++] = (state === insert ? INSERT : MATCH) << STATE_SHIFT | codes[residues.charCodeAt(residue++)];
    }
  }
  return bytes;
}

/** The steps are views of the bytes. */
export function* unpackPaths({ buffer, byteOffset, length }: Uint8Array): Generator<PackedPath> {
  const view = new DataView(buffer, byteOffset, length);
  for (let at = 0; at < length;) {
    const steps = new Uint8Array(buffer, byteOffset + at + HEAD_BYTES, view.getUint32(at + 4, true));
    yield { modelFrom: view.getUint32(at, true), steps };
    at += HEAD_BYTES + steps.length;
  }
}

export function asTracedSequence({ modelFrom, steps }: PackedPath, name: string): TracedSequence {
  let [states, residues, modelTo] = ['', '', modelFrom - 1];
  for (const step of steps) {
    const state = step >> STATE_SHIFT;
    states += STATES[state];
    if (state !== DELETE) residues += symbols[step & SYMBOL_MASK];
    if (state !== INSERT) modelTo++;
  }
  return { name, residues, path: { sequenceFrom: 1, sequenceTo: residues.length, modelFrom, modelTo, states } };
}
