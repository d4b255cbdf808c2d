// Accessions, as tables and lists cite them.

/** PF00069.17 is PF00069. */
export function withoutVersion(accession: string): string {
  return accession.replace(/(?<=.)\.\d+$/, '');
}
