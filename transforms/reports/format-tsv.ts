// The stage that writes a table of domains.
import { type ColumnName, columnsNamed } from '../../lib/report/formats.js';
import { OPTIONAL_COLUMNS, tsvHeader } from '../../lib/report/tsv.js';
import type { AlignedHit, Hit, HitRecord, SearchStart } from '../../lib/results/records.js';
import type { Stage } from '../core/stage.js';
import { createRowStage } from './row-stage.js';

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

function chooseColumns(options: FormatTsvOptions, search?: SearchStart, first?: Hit | AlignedHit): ColumnName[] {
  const byDefault: Required<FormatTsvOptions> = {
    dnaColumns: first?.sequence.origin !== undefined,
    hmmer3Columns: search?.engine === 'hmmer3' || first?.included !== undefined,
    wholeColumns: Boolean(search?.wholeDomains || first?.domains.some(({ whole }) => whole)),
    cdsColumns: first?.sequence.origin?.cds !== undefined,
    clanColumn: first?.clan !== undefined,
  };
  return (Object.keys(OPTIONAL_COLUMNS) as ColumnName[]).filter((name) => options[name] ?? byDefault[name]);
}

/** Writes a header row, then a row for each reported domain as its hit arrives. */
export function formatTsv(options: FormatTsvOptions = {}): Stage<HitRecord | AlignedHit, Uint8Array> {
  const needsHit = [options.dnaColumns, options.cdsColumns, options.clanColumn].includes(undefined);
  return createRowStage({
    name: 'formatTsv',
    format: (search, first, hasEnded) =>
      (needsHit && !first && !hasEnded ? undefined : { name: 'tsv', columns: chooseColumns(options, search, first) }),
    header: (format) => tsvHeader(columnsNamed(format.name === 'tsv' ? format.columns : [])),
  });
}
