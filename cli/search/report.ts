// The flags that choose what a report looks like, and the settings that they stand for.
import type { Provenance } from '../../lib/hmmer3/report/tables.js';
import type { EngineName } from '../../lib/results/records.js';
import type { FormatTextOptions, ProgramExtras } from '../../transforms/reports/text-options.js';
import type { Field } from '../files/name-pattern.js';
import { LAYOUT_OPTIONS, PFAM_TABLE_OPTION, TABLE_OPTIONS } from '../hmmer3/search-options.js';
import {
  addedIn, choice, extension, type Flag, integer, mayHave, outputFile, type ParsedFlags, real, text, toggle, usageError,
} from '../flags/flags.js';

const FORMATS = [
  'text', 'tsv', 'ndjson', 'gff3', 'html', 'stockholm', 'a3m', 'fasta', 'afa', 'tblout', 'domtblout',
] as const;

export type Format = typeof FORMATS[number];
/** What can be written to a file of its own, beside the report. */
export type SideFormat = 'tblout' | 'domtblout' | 'pfamtblout' | 'dfamtblout' | 'aliscoresout' | 'alignment';

export interface Output {
  /** Standard output by default. */
  path?: string;
  format: Format | SideFormat | 'counts' | 'supermatrix' | 'partitions';
  isCompressed?: boolean;
  /** The fields, such as {model}, that make its name stand for many files. */
  fields?: readonly Field[];
}

const COUNT = integer('show at most n alignments in the text report');

/** HMMER 3's -A names a file. */
const ALIGNMENT_COUNT: Flag<number> = {
  ...COUNT,
  parse(value) {
    if (Number.isNaN(Number(value))) {
      throw usageError(`-A needs a whole number, not "${value}"; --format stockholm writes an alignment of the hits`);
    }
    return COUNT.parse(value);
  },
};

export const FORMAT_FLAG = { '--format': extension(choice(FORMATS, `${FORMATS.join(', ')} (default: text)`)) };

export const REPORT_FLAGS = {
  '-o': extension(outputFile('write the results to this file, which appears only once it is whole')),
  ...FORMAT_FLAG,
  '--unsorted': extension(toggle('write tsv, ndjson or gff3 in input order; with -Z, as each hit is found')),
  '-A': ALIGNMENT_COUNT,
};

export const DOMAIN_FLAGS = addedIn(2, {
  '--min-coverage': real('drop the domains that span less than this share of their model', { min: 0, max: 1 }),
  '--clans': text('f', 'resolve overlaps within the clans of Pfam-A.hmm.dat or Pfam-A.clans.tsv'),
});

export const HMMER2_REPORT_FLAGS = { '--compat': toggle('write the query line as HMMER 2.1.1 did') };

const { '--acc': accessions, ...layout } = LAYOUT_OPTIONS;

export const HMMER3_REPORT_FLAGS = addedIn(2, { ...TABLE_OPTIONS, ...PFAM_TABLE_OPTION, ...layout });

/** With hmmer2, only pfam has it. */
export const ACCESSION_FLAG = addedIn(2, { '--acc': accessions });

/** Everything that decides the output, given the comparisons. */
export interface ReportSettings extends FormatTextOptions {
  engine: EngineName;
  groupBy: 'model' | 'sequence';
  format: Format;
  /** Standard output by default. */
  output?: string;
  /** The fields that `output` may have. */
  patternFields?: readonly Field[];
  /** In place of `output` and `format`. */
  outputs?: readonly Output[];
  sideFiles: Partial<Record<SideFormat, string>>;
  /** For a search of samples, whose hits are described. */
  isAnnotation?: boolean;
  bestPer?: 'model' | 'sequence';
  wholeSequences?: boolean;
  unsorted?: boolean;
  removeOverlaps?: boolean;
  minCoverage?: number;
  clanFile?: string;
  dnaColumns?: boolean;
  cdsColumns?: boolean;
  /** Whether the comparisons allow whole domains, and the threads that align them. */
  wholeDomains?: boolean;
  threads?: number;
  modelFile: string;
  sequenceFile: string;
  /** Only for the programs with HMMER 3's command lines: these vary from run to run. */
  extras?: ProgramExtras;
  provenance?: Provenance;
}

type Choices = Omit<ReportSettings, 'engine' | 'groupBy' | 'modelFile' | 'sequenceFile'>;

/** What the flags that we share with HMMER 3's searches choose. */
export function sharedChoices(flags: ParsedFlags<Pick<typeof REPORT_FLAGS, '-o'> & typeof LAYOUT_OPTIONS>): Choices {
  const optional = mayHave<typeof FORMAT_FLAG & typeof HMMER3_REPORT_FLAGS>(flags);
  return {
    output: flags.get('-o'),
    format: optional.get('--format') ?? 'text',
    sideFiles: {
      tblout: optional.get('--tblout'),
      domtblout: optional.get('--domtblout'),
      pfamtblout: optional.get('--pfamtblout'),
    },
    accessions: flags.has('--acc'),
    alignments: flags.has('--noali') ? 0 : undefined,
    textWidth: flags.has('--notextw') ? Infinity : flags.get('--textw'),
  };
}

export type ReportTable = typeof REPORT_FLAGS & typeof HMMER2_REPORT_FLAGS & typeof HMMER3_REPORT_FLAGS
  & typeof ACCESSION_FLAG & typeof DOMAIN_FLAGS;

export function reportChoices(flags: ParsedFlags<ReportTable>): Choices {
  const shared = sharedChoices(flags);
  return {
    ...shared,
    alignments: shared.alignments ?? flags.get('-A'),
    unsorted: flags.has('--unsorted'),
    compat: flags.has('--compat'),
    minCoverage: flags.get('--min-coverage'),
    clanFile: flags.get('--clans'),
  };
}

/** The columns that tell where on the DNA a search with these options finds its domains. */
export function placeColumns(
  { bothStrands, translate, cds }: Partial<Record<'bothStrands' | 'translate' | 'cds', unknown>>,
): Pick<ReportSettings, 'dnaColumns' | 'cdsColumns'> {
  return { dnaColumns: Boolean(bothStrands || translate || cds), cdsColumns: Boolean(cds) };
}
