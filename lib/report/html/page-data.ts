// What the page's script is given, as JSON. Scores are in bits; positions count from 1.
import type { AlignmentRows, Domain } from '../../results/records.js';

/** A node's letters from the bottom of its stack to the top, and their heights in hundredths of a bit. */
export type LogoStack = [letters: string, ...heights: number[]];

export interface PageModel {
  name: string;
  /** The accession and the description. */
  about: string;
  length: number;
  isNucleic: boolean;
  /** Counts the hits that the page leaves out too. */
  hitCount: number;
  /** It may stop short of the last node, or be empty, to keep the page small. */
  logo: LogoStack[];
}

type Certainty = Pick<Domain, 'envelopeFrom' | 'envelopeTo' | 'conditionalEvalue' | 'accuracy' | 'included'>;

export interface PageAlignment {
  from: number;
  to: number;
  modelFrom: number;
  modelTo: number;
  score: number;
  /** Its place on the DNA, for a strand or a reading frame. */
  dna?: string;
  alignment: AlignmentRows;
}

export interface PageDomain extends PageAlignment, Certainty {
  number: number;
  evalue: number;
  /** Its alignment to the whole model. The pieces of one domain have the same. */
  whole?: PageAlignment & { fragment: boolean };
}

export interface PageHit {
  /** Its sequence's place in the input. */
  sequence: number;
  name: string;
  about: string;
  length: number;
  /** Its model's place in the page's `models`. */
  model: number;
  score: number;
  evalue: number;
  domainCount: number;
  included?: boolean;
  domains: PageDomain[];
}

export interface PageData {
  /** In the order of their best hits. */
  models: PageModel[];
  /** Best first. */
  hits: PageHit[];
}
