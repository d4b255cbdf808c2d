// Some consecutive sequences of a batch, as a batch of their own.
import type { Residues, SequenceBatch } from './batch.js';

function slice(
  bytes: Uint8Array, offsets: Uint32Array, from: number, to: number,
): { bytes: Uint8Array; offsets: Uint32Array } {
  return {
    bytes: new Uint8Array(bytes.subarray(offsets[from], offsets[to])),
    offsets: offsets.subarray(from, to + 1).map((offset) => offset - offsets[from]),
  };
}

/** A copy, without markup. */
export function sliceBatch(batch: SequenceBatch, from: number, to: number): SequenceBatch {
  const { residues, offsets, headers, origins, samples } = batch;
  const kept = slice(residues, offsets, from, to);
  return {
    type: 'sequences',
    residues: kept.bytes,
    offsets: kept.offsets,
    headers: Array.isArray(headers)
      ? headers.slice(from, to)
      : { ...headers, ...slice(headers.bytes, headers.offsets, from, to) },
    ...(origins && { origins: origins.slice(from, to) }),
    ...(samples && { samples: samples.slice(from, to) }),
  };
}

/** In buffers of their own size, since posting a view to a thread copies all that it is a view of. */
export function copyOfResidues({ residues, offsets }: Residues): Residues {
  return { residues: new Uint8Array(residues), offsets: offsets.slice() };
}
