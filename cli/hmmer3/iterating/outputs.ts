// What jackhmmer writes as its rounds end. They end round by round, and a file lists them query by query.
import { pipeline } from 'node:stream/promises';
import { printable } from '../../../lib/base/text.js';
import { A3M_SEPARATOR } from '../../../lib/formats/alignment/a2m.js';
import { formatHmmer3Model } from '../../../lib/formats/models/ascii-hmmer3-writer.js';
import type { Times } from '../../../lib/hmmer3/report/banner.js';
import { queryLines } from '../../../lib/hmmer3/report/hit-list.js';
import { labelsOf } from '../../../lib/hmmer3/report/labels.js';
import { roundEnd } from '../../../lib/hmmer3/report/rounds.js';
import { savedAlignmentLine } from '../../../lib/hmmer3/report/statistics.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Text } from '../../../lib/report/passages.js';
import { inChunks } from '../../../transforms/core/text.js';
import type { Round } from '../../../transforms/search/iterating/round.js';
import { QueryWriter } from '../../../transforms/reports/query-writer.js';
import { reportFormat } from '../../../transforms/reports/report-stage.js';
import { Spool } from '../../../transforms/io/spool.js';
import type { ReportSettings } from '../../search/report.js';
import { withOutput } from '../../files/output.js';
import type { Append } from '../../files/screen.js';

export type RoundText = (round: Round) => Iterable<string> | Promise<Iterable<string>>;
export type RoundListener = (round: Round) => Promise<void>;

export function reportText(settings: ReportSettings): RoundText {
  function* text(round: Round, times?: Times): Generator<Text> {
    const { search, query, model: { length }, isLast, rowCount } = round;
    const { alignment } = settings.sideFiles;
    const writer = new QueryWriter(search, reportFormat('round', search, settings));
    if (round.number === 1) yield `${queryLines(labelsOf({ ...query, length }), 'L')}\n`;
    for (const hit of round.hits()) writer.addHit(hit);
    yield* writer.write(round.summary, false, times);
    yield roundEnd(round, length);
    if (isLast) yield `${alignment === undefined ? '' : savedAlignmentLine(rowCount, printable(alignment))}//\n`;
  }
  return (round) => inChunks(Array.from(text(round, settings.extras?.lap?.()), (piece) => Buffer.from(piece).toString()));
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
  const waiting = new Spool<[query: number, text: string]>({}, ([a], [b]) => a - b);
  const underWay = new Set<number>();
  let first = 0;
  function* waitingText(): Generator<string> {
    for (const [, text] of waiting.drain()) yield text;
  }
  return async (round) => {
    const { queryIndex } = round;
    if (underWay.size === 0) first = queryIndex;
    underWay.add(queryIndex);
    if (queryIndex === first) await append(await textOf(round));
    else for (const text of await textOf(round)) waiting.add([queryIndex, text], 2 * text.length + 100);
    if (round.isLast) underWay.delete(queryIndex);
    if (underWay.size === 0) await append(waitingText());
  };
}

/** Writes `PREFIX-ROUND.EXTENSION` as each pass over the database ends. Later passes add to the earlier's file. */
function checkpoints(prefix: string, extension: string, textOf: RoundText): RoundListener {
  const waiting = new Spool<string>();
  const written = new Set<number>();
  return async (round) => {
    const { number, search, model } = round;
    for (const text of await textOf(round)) waiting.add(text, 2 * text.length);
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
