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
  /**
   * Makes it the table of `annotate`: sample comes first, and the columns of describeHits() and of reading frames last.
   * That is the default in a search of samples, which then has the columns for DNA too.
   */
  annotationColumns?: boolean;
  /** Adds copies. By default it is added if the first hit has come through bestPer('model'). */
  copiesColumn?: boolean;
}

function chooseColumns(options: FormatTsvOptions, search?: SearchStart, first?: Hit | AlignedHit): ColumnName[] {
  const hasSamples = (search?.samples ?? first?.sequence.sample) !== undefined;
  const byDefault: Required<FormatTsvOptions> = {
    dnaColumns: hasSamples || first?.sequence.origin !== undefined,
    hmmer3Columns: search?.engine === 'hmmer3' || first?.included !== undefined,
    wholeColumns: Boolean(search?.wholeDomains || first?.domains.some(({ whole }) => whole)),
    cdsColumns: hasSamples || first?.sequence.origin?.cds !== undefined,
    clanColumn: first?.clan !== undefined,
    annotationColumns: hasSamples,
    copiesColumn: first?.copies !== undefined,
  };
  return (Object.keys(OPTIONAL_COLUMNS) as ColumnName[]).filter((name) => options[name] ?? byDefault[name]);
}

/** Writes a header row, then a row for each reported domain as its hit arrives. */
export function formatTsv(options: FormatTsvOptions = {}): Stage<HitRecord | AlignedHit, Uint8Array> {
  const { dnaColumns, cdsColumns, clanColumn, copiesColumn } = options;
  const needsHit = (search?: SearchStart): boolean =>
    [clanColumn, ...(search?.samples ? [copiesColumn] : [dnaColumns, cdsColumns])].includes(undefined);
  return createRowStage({
    name: 'formatTsv',
    format(search, first, hasEnded) {
      const waits = needsHit(search) && !first && !hasEnded;
      return waits ? undefined : { name: 'tsv', columns: chooseColumns(options, search, first) };
    },
    header: (format) => tsvHeader(columnsNamed(format.name === 'tsv' ? format.columns : [])),
  });
}
