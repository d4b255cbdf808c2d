// A piece is a run of whole FASTA records that has not been parsed yet. Passing pieces on in place of batches lets
// the thread that scores a sequence be the one that parses it, and for a plain file the one that reads it too.
// Pieces travel only between the project's own stages.
import { readSync } from 'node:fs';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import { FastaBatcher } from '../../lib/formats/sequences/fasta.js';
import { type Account, faultyAccount, type Ledger } from '../../lib/formats/sequences/ledger.js';
import { Notes } from '../../lib/formats/sequences/notes.js';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import type { Dialect } from '../../lib/sequences/dialect.js';

/** It can be posted between threads. */
export interface Piece {
  /** The text, in an ArrayBuffer that may be transferred; or its place in an open file. */
  source: Uint8Array | { descriptor: number; start: number };
  length: number;
  strict?: boolean;
  dialect?: Dialect;
}

export interface PieceRecord {
  type: 'piece';
  piece: Piece;
  /** Must be called for each piece, in the order of the stream. It throws if the piece could not be parsed. */
  settle(account: Account): void;
}

export interface ParsedPiece {
  batches: SequenceBatch[];
  account: Account;
}

export const isPiece = (record: unknown): record is PieceRecord => (record as PieceRecord).type === 'piece';

export function pieceOf(source: Piece['source'], length: number, ledger: Ledger): PieceRecord {
  const { strict, dialect } = ledger.notes;
  return { type: 'piece', piece: { source, length, strict, dialect }, settle: (account) => ledger.add(account) };
}

/** An empty piece, which has `act` called once every piece before it is settled. */
export function afterwards(act: () => void): PieceRecord {
  return { type: 'piece', piece: { source: new Uint8Array(), length: 0 }, settle: () => act() };
}

/** Fills `bytes` from a file that is known to be long enough. */
export function readExactly(descriptor: number, bytes: Uint8Array, position: number): void {
  try {
    for (let filled = 0, got; filled < bytes.length; filled += got) {
      got = readSync(descriptor, bytes, filled, bytes.length - filled, position + filled);
      if (got === 0) throw new HmmstreamError('io', 'the file became shorter while it was being read');
    }
  } catch (error) {
    throw asIoError(error, 'read');
  }
}

/** Gives the batches of a piece, and then its account to `onEnd`. `lends` is as for a FastaBatcher. */
export function* readPiece(piece: Piece, onEnd: (account: Account) => void, lends = false): Generator<SequenceBatch> {
  const { source, length } = piece;
  const notes = new Notes(piece.strict, piece.dialect);
  const batcher = new FastaBatcher(notes, { lends });
  try {
    if (source instanceof Uint8Array) yield* batcher.add(source);
    else yield* batcher.read(length, (window, at) => readExactly(source.descriptor, window, source.start + at));
    yield* batcher.close();
  } catch (error) {
    return onEnd(faultyAccount(error));
  }
  onEnd({ lines: batcher.lineCount, notes: notes.entries() });
}

export function parsePiece(piece: Piece): ParsedPiece {
  let account: Account | undefined;
  const batches = [...readPiece(piece, (last) => account = last)];
  return { batches, account: account as Account };
}

/** For a stage that has no earlier piece under way. */
export function parseHere({ piece, settle }: PieceRecord): Generator<SequenceBatch> {
  return readPiece(piece, settle);
}
