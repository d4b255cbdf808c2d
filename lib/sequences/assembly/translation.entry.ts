// Translates codons, and keeps the long runs between stops.

const STOP: u8 = 42;

/**
 * Translates `count` codons from the base at `at`, which go forwards or, with a `step` of −1, backwards. `codes` has
 * each byte's symbol, and `codons` the residue of each triple of those.
 */
export function translate(
  at: usize, step: isize, count: usize, codes: usize, symbols: usize, codons: usize, to: usize,
): void {
  for (const end = to + count; to < end; to++, at += 3 * step) {
    const pair = <usize>load<u8>(codes + load<u8>(at)) * symbols + load<u8>(codes + load<u8>(at + step));
    store<u8>(to, load<u8>(codons + pair * symbols + load<u8>(codes + load<u8>(at + 2 * step))));
  }
}

/**
 * Copies the runs of at least `shortest` residues, end to end, and lists the place and the length of each. Returns the
 * end of the list. It may touch 16 bytes past the protein and past the copies.
 */
export function keepRuns(protein: usize, count: usize, shortest: usize, to: usize, list: usize): usize {
  store<u8>(protein + count, STOP);
  for (let at: usize = 0, from: usize = 0; from < count; at += 16) {
    let stops = i8x16.bitmask(i8x16.eq(v128.load(protein + at), i8x16.splat(STOP)));
    for (; stops != 0 && from < count; stops &= stops - 1) {
      const length = at + <usize>ctz(stops) - from;
      if (length >= shortest) {
        for (let done: usize = 0; done < length; done += 16) v128.store(to + done, v128.load(protein + from + done));
        store<u32>(list, from);
        store<u32>(list, length, 4);
        to += length;
        list += 8;
      }
      from += length + 1;
    }
  }
  return list;
}

export function heapBase(): usize {
  return __heap_base;
}
