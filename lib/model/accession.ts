// The names by which tables and lists cite a model: its accession, and its file.

/** PF00069.17 is PF00069. A number in a hierarchy, such as CATH's 3.40.50.300 or TCDB's 2.A.1.1, has no version. */
export function withoutVersion(accession: string): string {
  return /\.(\d+|[a-z])\.\d+$|^\d\.\d+$/i.test(accession) ? accession : accession.replace(/(?<=.)\.\d+$/, '');
}

export const MODEL_FILE_ENDING = /\.(hmm|hmm\.h3m|h3m)(\.(gz|zst|xz|bz2))?$/i;

/** profiles/K00001.hmm.gz is K00001. What does not end as a model file does stays as it is. */
export function withoutFileEnding(text: string): string {
  return MODEL_FILE_ENDING.test(text) ? fileStem(text) : text;
}

/** All that HMMER 3 reads of a NAME or ACC line. */
export const firstWord = (text: string): string => text.replace(/(?<=\S)[ \t].*/s, '');

/** A model file's name, without its folder and its ending. */
export const fileStem = (path: string): string => path.replace(MODEL_FILE_ENDING, '').replace(/^.*[/\\]/, '');
