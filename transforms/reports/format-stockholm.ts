// The stages that write each model's domains as a multiple alignment.
import type { TracedSequence } from '../../lib/alignment/layout.js';
import { HmmstreamError } from '../../lib/base/errors.js';
import { engineOf } from '../../lib/engines/index.js';
import { A3M_SEPARATOR } from '../../lib/formats/alignment/a2m.js';
import type { Model } from '../../lib/model/model.js';
import { DOMAIN_ROWS } from '../../lib/report/domain-rows.js';
import type { Engine } from '../../lib/results/engine.js';
import type { Hit, HitRecord, ModelInfo } from '../../lib/results/records.js';
import type { Sequence } from '../../lib/sequences/batch.js';
import { requireRanking } from '../core/ranked.js';
import { createSearchStage } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';
import { PathAlignment } from '../alignments/path-alignment.js';
import type { MemoryOptions } from '../io/spool.js';

interface DomainAlignmentOptions extends MemoryOptions {
  format: 'stockholm' | 'pfam' | 'a3m';
  author?: string;
  /** Told, as each model's hits end, how many of its domains became rows. */
  onAlignment?(model: ModelInfo, rowCount: number): void;
}

/** The consensus of a model that was made from one sequence is that sequence. */
function consensusOf(engine: Engine, model: Model): Sequence {
  const everyNode = { modelFrom: 1, states: 'M'.repeat(model.length), residues: 'X'.repeat(model.length) };
  const { name, description } = model;
  return { name, description, residues: engine.alignmentRows(model, everyNode).model };
}

export function formatDomainAlignments(options: DomainAlignmentOptions): Stage<HitRecord, Uint8Array> {
  const { format, author, memoryBudget, onAlignment } = options;
  const name = format === 'a3m' ? 'formatA3m' : 'formatStockholm';
  return createSearchStage<HitRecord, Uint8Array>({
    name,
    takes: 'hits',
    bytesOut: true,
    open(search) {
      if (search.groupBy !== 'model') throw new HmmstreamError('usage', `${name}() needs groupBy: 'model'`);
      const checkOrder = requireRanking(name, search);
      const engine = engineOf(search);
      const domainRows = DOMAIN_ROWS[engine.name];
      let current: { alignment: PathAlignment; rowsOf?: (hit: Hit) => TracedSequence[] } | undefined;
      let written = 0;

      function begin(model: Model, query?: Sequence): PathAlignment {
        // nhmmer leaves out the columns of nodes that no hit uses.
        const usedNodesOnly = search.longTargets && format !== 'a3m';
        const alignment = new PathAlignment(model, { engine: engine.name, format, memoryBudget, usedNodesOnly });
        if (format === 'a3m') alignment.addQuery(query ?? consensusOf(engine, model));
        return alignment;
      }

      return {
        * transform(record) {
          checkOrder(record);
          if ((record.type !== 'hit' && record.type !== 'summary') || !record.model) return;
          const model = search.models[record.model.index];
          const { alignment } = current ??= { alignment: begin(model, search.queries?.[record.model.index]) };
          if (record.type === 'hit') {
            for (const row of (current.rowsOf ??= domainRows.start(search))(record)) alignment.add(row);
            return;
          }
          onAlignment?.(record.model, alignment.rowCount - Number(format === 'a3m'));
          if (format === 'a3m' && written++ > 0) yield A3M_SEPARATOR;
          if (alignment.rowCount > 0) yield* alignment.drain({ ...domainRows.header(model), author });
          alignment.close();
          current = undefined;
        },
        close: () => current?.alignment.close(),
      };
    },
  });
}

/**
 * Writes one Stockholm alignment for each model that has domains to report, with rows named `name/from-to` and an
 * RF line that marks the match columns. With the hmmer3 engine the rows are the included domains, with their
 * posteriors, or after `alignWholeDomains` their whole domains. It needs ranked hits, grouped by model.
 */
export function formatStockholm({ memoryBudget }: MemoryOptions = {}): Stage<HitRecord, Uint8Array> {
  return formatDomainAlignments({ format: 'stockholm', memoryBudget });
}

/**
 * Writes the rows of `formatStockholm` as A3M, after the query: the sequence behind the model, or its consensus.
 * A NUL stands between one query's alignment and the next, as from MMseqs2.
 */
export function formatA3m({ memoryBudget }: MemoryOptions = {}): Stage<HitRecord, Uint8Array> {
  return formatDomainAlignments({ format: 'a3m', memoryBudget });
}
