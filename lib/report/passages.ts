// A report on ranked hits, in two halves. Any thread can render some of a query's hits as passages of text; the thread
// that writes the report only puts the passages in their sections, and the query's own lines around them.
import { joinPieces } from '../base/bytes.js';
import { bodyLength, HEAD, HeadWriter, joinBodies, type Page, type Rank, type Row } from '../base/rows.js';
import type { FrameOptions } from '../hmmer2/report/search-frame.js';
import type { Times } from '../hmmer3/report/banner.js';
import type { ReportNames } from '../hmmer3/report/programs.js';
import type { Provenance } from '../hmmer3/report/tables.js';
import type { Hit, Summary } from '../results/records.js';

export type Text = string | Uint8Array;

export interface PassageText {
  /** What the report needs to know of it without reading it. */
  kind: number;
  count: number;
  body: Text;
}

export interface Passage extends PassageText {
  section: number;
  rank: Rank;
}

const UNRANKED: Rank = { first: 0, name: '', second: 0, third: 0 };

/** Passages without a rank stay in the order of their hits. */
export function passage(section: number, body: Text, { kind = 0, count = 0, rank = UNRANKED } = {}): Passage {
  return { section, kind, count, rank, body };
}

export function packPassages(passages: readonly Passage[]): Page {
  const { bytes, lengths } = joinPieces(passages.map(({ body }) => body));
  const heads = new HeadWriter();
  passages.forEach(({ section, rank, kind, count }, at) => heads.add(section, rank, [kind, count], lengths[at]));
  return { heads: heads.finish(), bodies: bytes };
}

export function passageTexts(rows: readonly Row[]): PassageText[] {
  const bytes = joinBodies(rows);
  let start = 0;
  return rows.map((row) => {
    const [kind, count] = row.page.heads.subarray(row.at + HEAD.own);
    return { kind, count, body: bytes.subarray(start, start += bodyLength(row)) };
  });
}

/** All that shapes a report, besides the search. It can be posted between threads. */
export interface ReportOptions extends FrameOptions, ReportNames {
  alignments?: number;
  accessions?: boolean;
  textWidth?: number;
  provenance?: Provenance;
  /** In place of the one that the start record gives. */
  header?: string;
  /** The file to which the included domains go (`-A`). */
  alignmentFile?: string;
  /** The nodes of all the search's models. */
  nodes: number;
}

export interface Query {
  summary: Summary;
  /** Each is read once, in ascending order: as passages, or as the text of its first, which returns how many it has. */
  sections: {
    passages(section: number): Iterable<PassageText>;
    text(section: number, most?: number): Generator<Text, number>;
  };
  isFirst: boolean;
  times?: Times;
}

export interface Report {
  /** Only the thread that writes the report calls these two. */
  opening?(): string;
  closing?(): string;
  /** Some consecutive hits of the summary's query. */
  render(hits: readonly Hit[], summary: Summary): Passage[];
  write(query: Query): Iterable<Text>;
}

/** A limit on alignments is absent, or negative, if there is none. */
export const alignmentLimit = ({ alignments = -1 }: ReportOptions): number => (alignments < 0 ? Infinity : alignments);
