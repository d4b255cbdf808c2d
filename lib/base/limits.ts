// The sizes past which input is refused, before memory is allocated for it.

export const MAX_SEQUENCE_LENGTH = 1_000_000_000;
export const MAX_HEADER_BYTES = 64 * 2 ** 20;
/** For the line-based formats; a FASTA line may be as long as its sequence. */
export const MAX_LINE_BYTES = 64 * 2 ** 20;
export const MAX_MODEL_LENGTH = 100_000;
/** Rows times columns. */
export const MAX_ALIGNMENT_CELLS = 1_000_000_000;
export const MAX_ALIGNMENT_COLUMNS = 100_000_000;
export const MAX_INDEX_BYTES = 2 ** 30;
/** A model whose insert states hardly ever end would otherwise fill the memory. */
export const MAX_EMITTED_RESIDUES = 10_000_000;
