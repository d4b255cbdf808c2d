// What the page's script is given, as JSON. Positions count from 1. Scores and E-values are the tsv format's text.
import type { AlignmentRows, Domain } from '../../results/records.js';
import type { Span } from '../../sequences/batch.js';

export interface PageLogo {
  symbols: string;
  /** Each node's information, in hundredths of a bit. It may stop short of the last node, to keep the page small. */
  information: number[];
  /** In base 64, a byte for each symbol of each of those nodes: its probability in percent. */
  percents: string;
}

export interface PageModel {
  name: string;
  /** The description and the accession. */
  about: string;
  length: number;
  /** Its hits that have a reported domain, with those that the page leaves out. */
  hitCount: number;
  /** For a query of an iterative search: how it ended. */
  rounds?: string;
  logo?: PageLogo;
}

export interface PageAlignment {
  from: number;
  to: number;
  modelFrom: number;
  modelTo: number;
  score: string;
  /** Its place on the DNA, for a strand, a reading frame or a CDS. */
  dna?: Span;
  alignment: AlignmentRows;
}

export interface PageDomain extends PageAlignment, Pick<Domain, 'number' | 'included'> {
  evalue: string;
  conditionalEvalue?: string;
  envelope?: [from: number, to: number];
  accuracy?: string;
  /** Its alignment to the whole model. The pieces of one domain have the same. */
  whole?: PageAlignment & { fragment: boolean };
}

/** A column of the tsv format: a cell for each domain of a hit, or one cell if they are all the same. */
export type TsvColumn = string | string[];

export interface PageHit {
  /** A number that the hits on one sequence share. */
  sequence: number;
  name: string;
  /** The description and the accession. */
  about: string;
  length: number;
  /** Where a strand, a reading frame or a CDS lies. `record` names the DNA of a CDS. */
  dna?: Span & { frame?: number; record?: string };
  /** Places in the page's `models` and `samples`. */
  model: number;
  sample?: number;
  score: string;
  evalue: string;
  included?: boolean;
  domainCount: number;
  /** How many of those are reported, if the page does not hold them all. */
  reportedCount?: number;
  domains: PageDomain[];
  tsv: TsvColumn[];
}

export interface PageSample {
  name: string;
  /** As for a model. */
  hitCount: number;
}

/**
 * A family's count in each sample. `a` to `z` are 0 to 25, a higher count is in brackets, and a number before either
 * repeats it: `3ab(40)` is 0, 0, 0, 1, 40.
 */
export type PackedCounts = string;

/** A hit for which the page has no more room than this. */
export type NamedHit = [name: string, model: number, sample: number, score: string, evalue: string];

export interface PageHeatMap {
  families: [model: number, counts: PackedCounts][];
  /** How many families have hits, with those that are left out. */
  familyCount: number;
  /** The next best hits after the page's own, so that more cells lead to their sequences. */
  namedHits: NamedHit[];
}

export interface PageData {
  /** In the order of their best hits. */
  models: PageModel[];
  /** Best first. */
  hits: PageHit[];
  tsvHeader: string;
  samples?: PageSample[];
  heatMap?: PageHeatMap;
  longTargets?: true;
}
