// DEFLATE (RFC 1951) that can start at any block and stop at any symbol, with what gzip needs around it.
import { prepareChecksum } from './checksum';
import { decodeBlock } from './decode';
import { prepareHeaders } from './headers';
import { prepareCodes } from './huffman';
import { prepareMarkers } from './markers';
import { Status } from './state';

export { extendChecksum } from './checksum';
export {
  CODE_LENGTHS, CODE_LENGTHS_BYTES, findDynamicHeader, makeBlockCodes, readDynamicHeader, setFixedLengths,
} from './headers';
export { fillWindowWithMarkers, MEANINGS, replaceMarkers } from './markers';
export { INPUT, INPUT_BYTES, OUTPUT, OUTPUT_SYMBOLS, PLACE } from './state';
export { makeTables } from './tables';

export function decodeBytes(first: u32, limit: u32): Status {
  return decodeBlock<u8>(first, limit);
}

export function decodeSymbols(first: u32, limit: u32): Status {
  return decodeBlock<u16>(first, limit);
}

prepareChecksum();
prepareCodes();
prepareHeaders();
prepareMarkers();
