// What a GenBank or EMBL record is called in its genome's FASTA and GFF3, which is seldom its LOCUS or ID name.

const VERSIONED = /^(?:VERSION|SV)\s+(\S+\.\d+)(?!\S)/;
const ID_WITH_VERSION = /^ID\s+([^\s;]+);\s*SV (\d+);/;
/** NCBI gives part of a record the accession of the whole, and counts its bases from the start of the part. */
const REGION = /^ACCESSION\s.*\bREGION: (complement\()?(\d+)\.\.(\d+)/;
/** In a submission to ENA, the ID is a placeholder, and this line has the submitter's name for the sequence. */
const SUBMITTED_NAME = /^AC \*\s+_?([^\s;]+)/;
const PLACEHOLDER = /^(X{3,}|unknown)?(\.\d+)?$/i;

export class RecordIdentity {
  /** The LOCUS or ID line. */
  opening = '';
  #versioned?: string;
  #region = '';
  #submitted?: string;

  /** Takes every line of a file, and tells of the latest record. */
  add(text: string): void {
    if (!/^(LOCUS|ID|VERSION|SV|AC|ACCESSION)\s/.test(text)) return;
    if (/^(LOCUS|ID)/.test(text)) {
      [this.opening, this.#region, this.#submitted] = [text, '', undefined];
      this.#versioned = ID_WITH_VERSION.exec(text)?.slice(1).join('.');
    }
    this.#versioned ??= VERSIONED.exec(text)?.[1];
    this.#submitted ??= SUBMITTED_NAME.exec(text)?.[1];
    const [, isReversed, from, to] = REGION.exec(text) ?? [];
    if (from) this.#region = isReversed ? `:c${to}-${from}` : `:${from}-${to}`;
  }

  /** The name that the record was meant to have. Prokka leaves no space between a long one and the `length`. */
  name(length: number): string {
    const [, name = '', unit] = /^\w+\s+([^\s;]*)( (?:bp|aa)\b)?/.exec(this.opening) ?? [];
    if (PLACEHOLDER.test(name)) return this.#submitted ?? name;
    return (unit && name.endsWith(String(length)) && name.slice(0, -String(length).length)) || name;
  }

  /** The accession with its version, if there is one, or else the name. */
  seqid(length: number): string {
    return this.#versioned && !PLACEHOLDER.test(this.#versioned) ? this.#versioned + this.#region : this.name(length);
  }
}
