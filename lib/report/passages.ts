// A report on ranked hits, in two halves. Any thread can render some of a query's hits as passages of text; the thread
// that writes the report only puts the passages in their sections, and the query's own lines around them.
import { bodyOf, HEAD, HeadWriter, type Page, type Rank, type Row } from '../base/rows.js';
import type { FrameOptions } from '../hmmer2/report/search-frame.js';
import type { Times } from '../hmmer3/report/banner.js';
import type { ReportNames } from '../hmmer3/report/programs.js';
import type { Provenance } from '../hmmer3/report/tables.js';
import type { Hit, Summary } from '../results/records.js';

export type Text = string | Uint8Array;

/** What the report needs to know of a passage without reading it. */
interface Marks {
  kind: number;
  count: number;
}

export interface PassageText extends Marks {
  body: Text;
}

interface Passage extends Marks {
  length: number;
  rank?: Rank;
}

const UNRANKED: Rank = { first: 0, name: '', second: 0, third: 0 };
/** The most bytes that UTF-8 takes for a unit of a string. */
const UNIT_BYTES = 3;
/** Few enough to die young, and enough that a report's set-up does not count. */
const HITS_AT_ONCE = 24;

/** By report and section. They are used again, since pages are written at one go. */
const allRooms: Buffer[][] = [];

/** Turns each text into bytes at once, since a string that waits is a tree of its many pieces, and slow to collect. */
class PassageWriter {
  readonly #sections: { passages: Passage[]; length: number }[] = [];

  constructor(private readonly rooms: Buffer[]) {}

  /** Text that stays in the order of its hits. It joins the passage before it, if that is of its kind. */
  append(section: number, text: string, kind = 0, count = 0): void {
    const last = this.#sections[section]?.passages.at(-1);
    if (last?.kind !== kind) return void this.#add(section, text, kind, count);
    last.length += this.#write(section, text);
    last.count += count;
  }

  /** A passage that the report can leave out, or that goes by its rank. */
  addApart(section: number, text: string, { kind = 0, rank = UNRANKED }): void {
    this.#add(section, text, kind, 0).rank = rank;
  }

  finish(): Page {
    const heads = new HeadWriter();
    const bodies = Buffer.allocUnsafeSlow(this.#sections.reduce((sum, { length }) => sum + length, 0));
    let end = 0;
    this.#sections.forEach(({ passages, length }, section) => {
      for (const each of passages) heads.add(section, each.rank ?? UNRANKED, [each.kind, each.count], each.length);
      end += this.rooms[section].copy(bodies, end, 0, length);
    });
    return { heads: heads.finish(), bodies };
  }

  #add(section: number, text: string, kind: number, count: number): Passage {
    const { passages } = this.#sections[section] ??= { passages: [], length: 0 };
    const passage = { kind, count, length: this.#write(section, text), rank: undefined };
    passages.push(passage);
    return passage;
  }

  #write(section: number, text: string): number {
    const { rooms } = this;
    const { length } = this.#sections[section];
    const needed = length + UNIT_BYTES * text.length;
    const room = rooms[section] ??= Buffer.of();
    if (needed > room.length) rooms[section] = Buffer.concat([room], 2 * needed);
    const written = rooms[section].write(text, length);
    this.#sections[section].length += written;
    return written;
  }
}

export type { PassageWriter };

/** Some consecutive hits of the summary's query, as a page of passages for each report. */
export function renderPages(reports: readonly Report[], hits: Iterable<Hit>, summary: Summary): Page[] {
  const writers = reports.map((_, at) => new PassageWriter(allRooms[at] ??= []));
  const render = (some: Hit[]): void => reports.forEach((report, at) => report.render(some, summary, writers[at]));
  const waiting: Hit[] = [];
  for (const hit of hits) if (waiting.push(hit) === HITS_AT_ONCE) render(waiting.splice(0));
  if (waiting.length > 0) render(waiting);
  return writers.map((writer) => writer.finish());
}

/** A text that is a section's only passage on its page. */
export function pageOf(section: number, text: Text): Page {
  const [heads, bodies] = [new HeadWriter(), typeof text === 'string' ? Buffer.from(text) : text];
  heads.add(section, UNRANKED, [0, 0], bodies.length);
  return { heads: heads.finish(), bodies };
}

export function passageAt(row: Row): PassageText {
  const { page: { heads }, at } = row;
  return { kind: heads[at + HEAD.own], count: heads[at + HEAD.own + 1], body: bodyOf(row) };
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
  render(hits: readonly Hit[], summary: Summary, writer: PassageWriter): void;
  write(query: Query): Iterable<Text>;
}

/** A limit on alignments is absent, or negative, if there is none. */
export const alignmentLimit = ({ alignments = -1 }: ReportOptions): number => (alignments < 0 ? Infinity : alignments);
