// The base of the stages that turn ranked hits into text. Blocks are rendered on threads, and plain hits here.
import type { Times } from '../../lib/hmmer3/report/banner.js';
import type { ReportFormat } from '../../lib/report/formats.js';
import type { ReportOptions, Text } from '../../lib/report/passages.js';
import type { HitRecord, SearchStart } from '../../lib/results/records.js';
import { createConcurrentStage, onDelivery, type Step } from '../core/concurrent-stage.js';
import { requireRanking } from '../core/ranked.js';
import { searchSteps, type SearchSteps } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';
import { inByteChunks } from '../core/text.js';
import type { MemoryOptions } from '../io/spool.js';
import { QueryWriter } from './query-writer.js';
import { Renderer } from './renderer.js';

export interface ReportStageOptions extends Omit<ReportOptions, 'nodes'>, MemoryOptions {
  /** The time taken since the last call. */
  lap?(): Times;
  /** Throws if the report does not suit the search. */
  check?(search: SearchStart): void;
}

/** Callers share one object of options between stages, and it may hold what cannot be posted to a thread. */
export function reportFormat(name: ReportFormat['name'], search: SearchStart, given: ReportStageOptions): ReportFormat {
  const { modelFile, sequenceFile, program, compat, alignments, accessions, textWidth } = given;
  const { provenance, header, alignmentFile } = given;
  const nodes = search.models.reduce((sum, { length }) => sum + length, 0);
  const layout = { compat, alignments, accessions, textWidth };
  return { name, options: { modelFile, sequenceFile, program, ...layout, provenance, header, alignmentFile, nodes } };
}

export function createReportStage(
  stageName: string, name: ReportFormat['name'], options: ReportStageOptions,
): Stage<HitRecord, Uint8Array> {
  const renderer = new Renderer();

  function open(search: SearchStart): SearchSteps<HitRecord, Step<Uint8Array>> {
    options.check?.(search);
    const format = reportFormat(name, search, options);
    const writer = new QueryWriter(search, format, options);
    const checkOrder = requireRanking(stageName, search);
    let queries = 0;

    /** It runs when its turn comes. */
    function* write(record: HitRecord, isFirst: boolean): Generator<Text> {
      if (record.type === 'start') yield writer.report.opening?.() ?? '';
      if (record.type === 'hit') writer.addHit(record);
      if (record.type === 'summary') yield* inByteChunks(writer.write(record, isFirst, options.lap?.()));
      if (record.type === 'end') yield writer.report.closing?.() ?? '';
    }

    return {
      transform(record) {
        checkOrder(record);
        return [write(record, record.type === 'summary' && queries++ === 0)];
      },
      transformBlock(block) {
        const { summary, sequences, steps } = block.content;
        if (summary) {
          return [renderer.page(block, format, summary).then((page) => onDelivery(() => writer.addPassages(page)))];
        }
        if (!sequences || !steps.some(([step]) => step === 'rankBySequence')) return undefined;
        const rendered = renderer.call('renderQueries', block, format, queries++ === 0, options.lap?.());
        return [rendered.then((bytes) => [bytes])];
      },
      close: () => writer.close(),
    };
  }

  const { transform, flush, close } = searchSteps({ name: stageName, takes: 'hits', open });
  return createConcurrentStage<HitRecord, Uint8Array>({
    bytesOut: true,
    takesBlocks: 'results',
    limit: renderer.capacity,
    limitFor: () => renderer.capacity,
    start: (record) => (transform(record) ?? []) as Iterable<Step<Uint8Array>>,
    flush,
    close: () => Promise.all([close(), renderer.close()]),
  });
}
