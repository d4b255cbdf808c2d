// What jackhmmer writes as its rounds end. They end round by round, and a file lists them query by query.
import { pipeline } from 'node:stream/promises';
import { printable } from '../../../lib/base/text.js';
import { A3M_SEPARATOR } from '../../../lib/formats/alignment/a2m.js';
import { formatHmmer3Model } from '../../../lib/formats/models/ascii-hmmer3-writer.js';
import { queryLines } from '../../../lib/hmmer3/report/hit-list.js';
import { labelsOf } from '../../../lib/hmmer3/report/labels.js';
import { roundEnd } from '../../../lib/hmmer3/report/rounds.js';
import { savedAlignmentLine } from '../../../lib/hmmer3/report/statistics.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import { pageOf, type Text } from '../../../lib/report/passages.js';
import { inByteChunks } from '../../../transforms/core/text.js';
import type { IterationHooks } from '../../../transforms/search/iterating/iteration.js';
import type { Round, RoundResults } from '../../../transforms/search/iterating/round.js';
import { PassageSpool } from '../../../transforms/reports/passage-spool.js';
import type { ReportSettings } from '../../search/report.js';
import { fieldsIn, NamePattern } from '../../files/name-pattern.js';
import { checkOutput, withOutput } from '../../files/output.js';
import { type Append, withSideFile } from '../../files/screen.js';

type RoundText = (round: Round, results: RoundResults) => Iterable<Text>;
export type RoundListener = IterationHooks['onRound'];

/** Holds texts, and gives them back query by query. */
class WaitingTexts {
  readonly #spool = new PassageSpool();
  readonly #queries = new Set<number>();

  add({ queryIndex }: Round, texts: Iterable<Text>): void {
    this.#queries.add(queryIndex);
    for (const body of texts) this.#spool.add(pageOf(queryIndex, body));
  }

  /** Each query's text must be read before the next is asked for. */
  * byQuery(): Generator<[queryIndex: number, texts: Iterable<Text>]> {
    for (const query of [...this.#queries].sort((a, b) => a - b)) yield [query, this.#spool.text(query)];
    this.#queries.clear();
    this.#spool.close();
  }

  * drain(): Generator<Text> {
    for (const [, texts] of this.byQuery()) yield* texts;
  }
}

/** A file that is made of the rounds themselves. */
export interface RoundFormat {
  textOf: RoundText;
  opening?: string;
  /** What stands between two queries in one file. */
  separator?: string;
  closing?: string;
}

/** The lines around the hits, which threads have rendered. */
export function reportText({ sideFiles: { alignment }, extras }: ReportSettings): RoundFormat {
  function* text(round: Round, results: RoundResults): Generator<Text> {
    const { query, model: { length }, isLast, rowCount } = round;
    if (round.number === 1) yield `${queryLines(labelsOf({ ...query, length }), 'L')}\n`;
    yield* results.report(round.summary, extras?.lap?.());
    yield roundEnd(round, length);
    if (isLast) yield `${alignment === undefined ? '' : savedAlignmentLine(rowCount, printable(alignment))}//\n`;
  }
  return { textOf: (round, results) => inByteChunks(text(round, results)), opening: extras?.header, closing: '[ok]\n' };
}

export function lastAlignment(format: Parameters<Round['alignment']>[0]): RoundFormat {
  return {
    textOf: (round) => (round.isLast ? round.alignment(format) : []),
    separator: format === 'a3m' ? A3M_SEPARATOR : undefined,
  };
}

/** The text of the first query under way is written at once. That of the others waits until all of them are done. */
function inQueryOrder({ textOf, separator }: RoundFormat, append: Append): RoundListener {
  const waiting = new WaitingTexts();
  const underWay = new Set<number>();
  let first = 0;
  function* texts(round: Round, results: RoundResults): Generator<Text> {
    if (separator && round.number === 1 && round.queryIndex > 0) yield separator;
    yield* textOf(round, results);
  }
  return async (round, results) => {
    const { queryIndex } = round;
    if (underWay.size === 0) first = queryIndex;
    underWay.add(queryIndex);
    if (queryIndex === first) await append(texts(round, results));
    else waiting.add(round, texts(round, results));
    if (round.isLast) underWay.delete(queryIndex);
    if (underWay.size === 0) await append(waiting.drain());
  };
}

/** Names each query's file in its first round, and so in the order of the queries. */
function queryPaths(pattern: string): (round: Round) => string {
  const names = new NamePattern(pattern, ['query']);
  const paths: string[] = [];
  return ({ queryIndex, query }) => paths[queryIndex] ??= names.nextPath({ query: query.name });
}

/** The files are written once the queries that share their passes are all done. */
function fileForEach({ textOf, opening = '', closing = '' }: RoundFormat, pattern: string): RoundListener {
  const pathOf = queryPaths(pattern);
  const waiting = new WaitingTexts();
  const paths = new Map<number, string>();
  let finished = 0;
  return async (round, results) => {
    paths.set(round.queryIndex, pathOf(round));
    if (round.number === 1) waiting.add(round, [opening]);
    waiting.add(round, textOf(round, results));
    if (round.isLast) waiting.add(round, [closing]);
    if (!round.isLast || ++finished < paths.size) return;
    for (const [query, texts] of waiting.byQuery()) {
      await withOutput(paths.get(query), (sink) => pipeline(texts, sink));
    }
    paths.clear();
    finished = 0;
  };
}

/** Gives `use` the listener that writes the file or, if its name has {query}, a file for each query. */
export function withRoundOutput(
  path: string | undefined, format: RoundFormat | undefined, use: (listener?: RoundListener) => Promise<void>,
): Promise<void> {
  if (path === undefined || !format) return use();
  if (fieldsIn(path).length > 0) return use(fileForEach(format, path));
  return withSideFile(path, async (given) => {
    const append = given as Append;
    if (format.opening) await append([format.opening]);
    await use(inQueryOrder(format, append));
    if (format.closing) await append([format.closing]);
  });
}

/** Writes `PREFIX-ROUND.EXTENSION` as each pass over the database ends. Later passes add to the earlier's file. */
function checkpoints(prefix: string, extension: string, textOf: RoundText): RoundListener {
  if (fieldsIn(prefix).length > 0) {
    const prefixOf = queryPaths(prefix);
    return (round, results) =>
      withOutput(`${prefixOf(round)}-${round.number}.${extension}`, (sink) => pipeline(textOf(round, results), sink));
  }
  checkOutput(`${prefix}-1.${extension}`);
  const waiting = new WaitingTexts();
  const written = new Set<number>();
  return async (round, results) => {
    const { number, search, model } = round;
    waiting.add(round, textOf(round, results));
    if (model !== search.models.at(-1)) return;
    const append = written.has(number);
    written.add(number);
    await withOutput(`${prefix}-${number}.${extension}`, (sink) => pipeline(waiting.drain(), sink), { append });
  };
}

export function modelCheckpoints(prefix: string): RoundListener {
  return checkpoints(prefix, 'hmm', ({ model }) => [formatHmmer3Model(asHmmer3(model))]);
}

export function alignmentCheckpoints(prefix: string): RoundListener {
  return checkpoints(prefix, 'sto', (round) => round.alignment('pfam'));
}
