// A report on ranked hits, in two halves. Any thread can render some of a query's hits as passages of text; the thread
// that writes the report only puts the passages in their sections, and the query's own lines around them.
import type { RowLayout } from '../base/rows.js';
import type { FrameOptions } from '../hmmer2/report/search-frame.js';
import type { Times } from '../hmmer3/report/banner.js';
import type { ReportNames } from '../hmmer3/report/programs.js';
import type { Provenance } from '../hmmer3/report/tables.js';
import type { Rank } from '../results/rank.js';
import type { Hit, Summary } from '../results/records.js';

export type Text = string | Uint8Array;

interface PassageHead extends Rank {
  section: number;
  /** What the report needs to know of it without reading it. */
  kind: number;
  count: number;
}

export interface Passage extends PassageHead {
  body: Text;
}

const UNRANKED: Rank = { first: 0, name: '', second: 0, third: 0 };

/** A rank is needed only in a sorted section. */
export function passage(
  section: number, body: string, { kind = 0, count = 0, rank = UNRANKED } = {},
): Passage {
  const { first, name, second, third } = rank;
  return { section, kind, count, first, name, second, third, body };
}

export const PASSAGE_LAYOUT: RowLayout<PassageHead, Passage> = {
  write: ({ section, kind, count, first, second, third }, numbers) =>
    numbers.push(section, kind, count, first, second, third),
  read: (row, at, name, body) => ({
    section: row[at] | 0,
    kind: row[at + 1] | 0,
    count: row[at + 2] | 0,
    first: row[at + 3],
    name,
    second: row[at + 4],
    third: row[at + 5],
    body,
  }),
};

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
  /** Gives a section's passages, once. */
  section(number: number): Iterable<Passage>;
  isFirst: boolean;
  times?: Times;
}

export interface Report {
  /** The sections whose passages go by their ranks, and not by the order of their hits. */
  sorted?: readonly number[];
  /** Only the thread that writes the report calls these two. */
  opening?(): string;
  closing?(): string;
  /** Some consecutive hits of the summary's query. */
  render(hits: readonly Hit[], summary: Summary): Passage[];
  write(query: Query): Iterable<Text>;
}

export function* bodiesOf(passages: Iterable<Passage>): Generator<Text> {
  for (const { body } of passages) yield body;
}

/** A limit on alignments is absent, or negative, if there is none. */
export const alignmentLimit = ({ alignments = -1 }: ReportOptions): number => (alignments < 0 ? Infinity : alignments);
