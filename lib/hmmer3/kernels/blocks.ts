// Cuts the rows of a matrix that may be too large to hold into blocks, which are made again from checkpoints.

export class Blocks {
  /** In each block but the last. */
  readonly rows: number;
  readonly count: number;

  /** A block passes `mostBytes` only if the checkpoints would otherwise take more than it does. */
  constructor(readonly length: number, rowBytes: number, mostBytes: number) {
    this.rows = Math.min(length, Math.max(Math.floor(mostBytes / rowBytes), Math.ceil(Math.sqrt(length))));
    this.count = Math.ceil(length / this.rows);
  }

  /** How many rows come before a block. */
  top(block: number): number {
    return block * this.rows;
  }

  size(block: number): number {
    return Math.min(this.rows, this.length - this.top(block));
  }
}
