declare module 'unbzip2-stream/lib/bzip2.js' {
  type ReadBits = (count: number | null) => number;

  const bzip2: {
    /** Reads the start of a stream, and returns its level. */
    header(read: ReadBits): number;
    /** Decodes a block, and returns the stream's checksum so far; or checks that at the end, and returns null. */
    decompress(
      read: ReadBits, write: (byte: number) => void, symbols: Int32Array, mostSymbols: number, checksum: number,
    ): number | null;
  };
  export default bzip2;
}
