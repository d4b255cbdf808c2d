// Where things are in the exact kernel's tables and rows. ../viterbi-table.ts and ../native/viterbi.c mirror this.

/** A table: 256 bytes that map residues to symbols, these scalars, the node vectors, then the emissions. */
export const NB = 256, NN = 264, EC = 272, EJ = 280, CC = 288, JB = 296, JJ = 304;
export const TABLE_HEAD_BYTES: usize = 320;

/**
 * A row: these doubles, a vector for the carry, then X and P for each vector of nodes.
 * LAST_C and LAST_J are the latest positions at which C and J were entered from E.
 */
export const N = 0, B = 8, J = 16, C = 24, E = 32, LAST_C = 40, LAST_J = 48, POSITION = 56, CARRY = 64;
