// Joins small pieces of text, since each chunk of a stream costs a write.
import { joinPieces } from '../../lib/base/bytes.js';

const CHUNK_CHARACTERS = 32 * 1024;

export function* inChunks(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** The same for text and bytes. An empty string, by which a long computation pauses, is passed on. */
export function* inByteChunks(pieces: Iterable<string | Uint8Array>): Generator<string | Uint8Array> {
  const held: (string | Uint8Array)[] = [];
  let length = 0;
  const joined = (): string | Uint8Array =>
    (held.length === 1 ? held.pop() as string : joinPieces(held.splice(0)).bytes);
  for (const piece of pieces) {
    if (piece === '') yield piece;
    if (piece.length >= CHUNK_CHARACTERS && held.length > 0) yield joined();
    if (piece.length > 0) held.push(piece);
    if ((length += piece.length) < CHUNK_CHARACTERS) continue;
    length = 0;
    yield joined();
  }
  if (held.length > 0) yield joined();
}
