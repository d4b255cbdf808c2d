// Says what a text is that no parser reads, and what to do about it.

const FASTA_NEEDED = 'FASTA is needed, with a line such as ">name" above each sequence';

/** Letters, perhaps in groups and between position numbers; or a ruler. */
const PASTED_LINE = /^[\s\d]*(([A-Za-z]{10}\s+)*[A-Za-z]+\*?[\s\d]*)?$/;

function isTable(rows: string[]): boolean {
  const isDivided = (row: string, separator: string): boolean => row.trim().includes(separator);
  return ['\t', ',', ';'].some((separator) =>
    (separator === '\t' || rows.length > 1) && rows.every((row) => isDivided(row, separator)));
}

/** `rows` are the first lines that are neither blank nor comments. */
export function describeUnknownText(rows: string[]): string {
  const unknown = 'this is not a known sequence or alignment format';
  if (rows.length === 0) return unknown;
  const isPasted = /[A-Za-z]{10}/.test(rows.join('\n')) && rows.every((row) => PASTED_LINE.test(row));
  const areResidues = `${unknown}; if these are residues, put a line such as ">name" above them`;
  if (isPasted && !/^\d+\t/.test(rows[0])) return areResidues;
  if (/^(H\tVN:Z:|S\t\S+\t)/.test(rows[0])) {
    return 'this is a GFA assembly graph, and FASTA is needed; pipe it through "gfatools gfa2fa"';
  }
  if (isTable(rows)) return `this is a table; ${FASTA_NEEDED} ("seqkit tab2fx" makes it from names and sequences)`;
  return /^[A-Za-z]{20,}$/.test(rows[0]) ? areResidues : unknown;
}
