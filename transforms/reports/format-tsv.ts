// The stage that writes a table of domains.
import { type ColumnGroup, COMMON_COLUMNS, OPTIONAL_COLUMNS, tsvHeader, tsvRows } from '../../lib/report/tsv.js';
import type { AlignedHit, Hit, HitRecord, SearchStart } from '../../lib/results/records.js';
import { createHitStage } from '../core/hit-stage.js';
import type { Stage } from '../core/stage.js';

export interface FormatTsvOptions {
  /** Adds strand, frame, dna_from and dna_to. By default they are added if the first hit has a place on DNA. */
  dnaColumns?: boolean;
  /**
   * Adds env_from, env_to, conditional_evalue, accuracy and included. By default they are added if the start record,
   * or else the first hit, is the hmmer3 engine's.
   */
  hmmer3Columns?: boolean;
  /** Adds whole_from, whole_to, whole_score and fragment. By default they are added likewise, with `wholeDomains`. */
  wholeColumns?: boolean;
  /** Adds dna_name, the record that a CDS lies on. By default it is added if the first hit is to a CDS. */
  cdsColumns?: boolean;
  /** Adds clan. By default it is added if the first hit has come through resolveClans(). */
  clanColumn?: boolean;
}

function chooseColumns(options: FormatTsvOptions, search?: SearchStart, first?: Hit | AlignedHit): ColumnGroup[] {
  const byDefault: Required<FormatTsvOptions> = {
    dnaColumns: first?.sequence.origin !== undefined,
    hmmer3Columns: search?.engine === 'hmmer3' || first?.included !== undefined,
    wholeColumns: Boolean(search?.wholeDomains || first?.domains.some(({ whole }) => whole)),
    cdsColumns: first?.sequence.origin?.cds !== undefined,
    clanColumn: first?.clan !== undefined,
  };
  const names = Object.keys(OPTIONAL_COLUMNS) as (keyof typeof OPTIONAL_COLUMNS)[];
  const wanted = names.filter((name) => options[name] ?? byDefault[name]);
  return [COMMON_COLUMNS, ...wanted.map((name) => OPTIONAL_COLUMNS[name])];
}

/** Writes a header row, then a row for each reported domain as its hit arrives. */
export function formatTsv(options: FormatTsvOptions = {}): Stage<HitRecord | AlignedHit, Uint8Array> {
  let search: SearchStart | undefined;
  let columns: ColumnGroup[] | undefined;
  return createHitStage<Uint8Array>({
    name: 'formatTsv',
    bytesOut: true,
    open: (start) => search = start,
    transform(hit) {
      if (columns) return [tsvRows(hit, columns)];
      columns = chooseColumns(options, search, hit);
      return [tsvHeader(columns) + tsvRows(hit, columns)];
    },
    flush: () => (columns ? [] : [tsvHeader(chooseColumns(options, search))]),
  });
}
