// What jackhmmer writes as its rounds end. They end round by round, and a file lists them query by query.
import { pipeline } from 'node:stream/promises';
import type { RowLayout } from '../../../lib/base/rows.js';
import { printable } from '../../../lib/base/text.js';
import { A3M_SEPARATOR } from '../../../lib/formats/alignment/a2m.js';
import { formatHmmer3Model } from '../../../lib/formats/models/ascii-hmmer3-writer.js';
import { queryLines } from '../../../lib/hmmer3/report/hit-list.js';
import { labelsOf } from '../../../lib/hmmer3/report/labels.js';
import { roundEnd } from '../../../lib/hmmer3/report/rounds.js';
import { savedAlignmentLine } from '../../../lib/hmmer3/report/statistics.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Text } from '../../../lib/report/passages.js';
import { inByteChunks } from '../../../transforms/core/text.js';
import type { IterationHooks } from '../../../transforms/search/iterating/iteration.js';
import type { Round, RoundResults } from '../../../transforms/search/iterating/round.js';
import { rowPages } from '../../../transforms/io/pages.js';
import { Spool } from '../../../transforms/io/spool.js';
import type { ReportSettings } from '../../search/report.js';
import { withOutput } from '../../files/output.js';
import type { Append } from '../../files/screen.js';

export type RoundText = (round: Round, results: RoundResults) => Iterable<Text>;
export type RoundListener = IterationHooks['onRound'];

interface QueryText {
  name: '';
  queryIndex: number;
  body: Text;
}

const TEXT_LAYOUT: RowLayout<Omit<QueryText, 'body'>, QueryText> = {
  write: ({ queryIndex }, numbers) => numbers.push(queryIndex),
  read: (row, at, _name, body) => ({ name: '', queryIndex: row[at], body }),
};

/** Holds texts, and gives them back query by query. */
class WaitingTexts {
  readonly #spool = new Spool<QueryText>({}, (a, b) => a.queryIndex - b.queryIndex, rowPages(TEXT_LAYOUT));

  add({ queryIndex }: Round, texts: Iterable<Text>): void {
    for (const body of texts) this.#spool.add({ name: '', queryIndex, body }, 2 * body.length + 100);
  }

  * drain(): Generator<Text> {
    for (const { body } of this.#spool.drain()) yield body;
  }
}

/** The lines around the hits, which threads have rendered. */
export function reportText({ sideFiles: { alignment }, extras }: ReportSettings): RoundText {
  function* text(round: Round, results: RoundResults): Generator<Text> {
    const { query, model: { length }, isLast, rowCount } = round;
    if (round.number === 1) yield `${queryLines(labelsOf({ ...query, length }), 'L')}\n`;
    yield* results.report(round.summary, extras?.lap?.());
    yield roundEnd(round, length);
    if (isLast) yield `${alignment === undefined ? '' : savedAlignmentLine(rowCount, printable(alignment))}//\n`;
  }
  return (round, results) => inByteChunks(text(round, results));
}

export function lastAlignment(format: Parameters<Round['alignment']>[0]): RoundText {
  return function* text(round) {
    if (!round.isLast) return;
    if (format === 'a3m' && round.queryIndex > 0) yield A3M_SEPARATOR;
    yield* round.alignment(format);
  };
}

/** The text of the first query under way is written at once. That of the others waits until all of them are done. */
export function inQueryOrder(textOf: RoundText, append: Append): RoundListener {
  const waiting = new WaitingTexts();
  const underWay = new Set<number>();
  let first = 0;
  return async (round, results) => {
    const { queryIndex } = round;
    if (underWay.size === 0) first = queryIndex;
    underWay.add(queryIndex);
    if (queryIndex === first) await append(textOf(round, results));
    else waiting.add(round, textOf(round, results));
    if (round.isLast) underWay.delete(queryIndex);
    if (underWay.size === 0) await append(waiting.drain());
  };
}

/** Writes `PREFIX-ROUND.EXTENSION` as each pass over the database ends. Later passes add to the earlier's file. */
function checkpoints(prefix: string, extension: string, textOf: RoundText): RoundListener {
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
