// How the filter kernels are given their work. Each takes a table and a list of spans, one for each sequence.

/** A span holds the addresses of a sequence's start and end; the kernel replaces them by its result, a double. */
export const SPAN_BYTES: usize = 8;

/** A table starts with 256 bytes that map residues to symbols, then up to 16 integers of the kernel's own. */
export const TABLE_HEAD_BYTES: usize = 320;

@inline export function symbolAt(table: usize, residue: usize): usize {
  return load<u8>(table + load<u8>(residue));
}

@inline export function parameter(table: usize, index: usize): usize {
  return load<usize>(table + 4 * index, 256);
}
