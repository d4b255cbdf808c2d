// The base of the stages that make strands or reading frames of DNA. They leave that to whoever reads their blocks.
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import type { CompositionSample } from '../../lib/sequences/composition.js';
import type { Dialect } from '../../lib/sequences/dialect.js';
import type { Derivation } from '../../lib/sequences/strands.js';
import { asBatch, type SequenceInput } from '../core/batch-stage.js';
import { createStage, type Stage } from '../core/stage.js';
import { TargetBlock } from './target-block.js';

/** `sample` is shown the DNA. */
export function derivingStage(
  derivation: Derivation, dialect?: Dialect, sample?: CompositionSample,
): Stage<SequenceInput, SequenceBatch> {
  return createStage<SequenceInput | TargetBlock, SequenceBatch>({
    queue: 1,
    takesBlocks: 'targets',
    * transform(input) {
      const given = input instanceof TargetBlock ? input : new TargetBlock({ batch: asBatch(input, dialect) });
      const blocks = given.content.derivation
        ? [...given.unpack()].map((batch) => new TargetBlock({ batch }))
        : [given];
      for (const block of blocks) {
        if (sample?.isOpen) for (const residues of block.glance()) sample.add(residues);
        yield new TargetBlock({ ...block.content, derivation });
      }
    },
    flush: () => void sample?.end(),
  });
}
