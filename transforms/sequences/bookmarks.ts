// A bookmark is a place from which a list of files can be read on, without reading what comes before it. One stands at
// the start of a file, or at a header within gzipped FASTA.
import type { BlockLog } from '../../lib/formats/sequences/parse-log.js';
import type { AccessPoint } from '../io/compression/access-points.js';
import { TargetBlock, type TargetContent } from './target-block.js';

/** `log` is that of all the file's text before the point. */
export interface PlaceInFile {
  point: AccessPoint;
  log: BlockLog;
}

export interface Bookmark {
  /** How many files come before, and the warnings that they gave. */
  files: number;
  warnings: string[];
  within?: PlaceInFile;
}

/** What a reader is told of a file in which it is to leave bookmarks. */
export interface Bookmarking {
  /** Where its input starts, if not at the start of the file. */
  from?: PlaceInFile;
  blockFor(place: () => PlaceInFile): TargetBlock;
}

interface BookmarkContent extends TargetContent {
  bookmark?(): Bookmark;
}

/** A block of nothing. Its bookmark can be made only when every block before it is done, and none after it. */
export function bookmarkBlock(bookmark: () => Bookmark): TargetBlock {
  const content: BookmarkContent = { bookmark };
  return new TargetBlock(content);
}

export const bookmarkIn = ({ content }: TargetBlock): BookmarkContent['bookmark'] =>
  (content as BookmarkContent).bookmark;
