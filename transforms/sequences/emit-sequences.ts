// Models to the sequences that they generate.
import { consensusSequence, createSampler, type EmitOptions } from '../../lib/hmmer2/model/emit.js';
import type { Model } from '../../lib/model/model.js';
import type { Sequence } from '../../lib/sequences/batch.js';
import { createStage, type Stage } from '../core/stage.js';

const CONSENSUS_DESCRIPTION = 'profile HMM generated consensus sequence [hmmemit]';

export interface EmitSequencesOptions extends EmitOptions {
  /** Give each model's one consensus sequence instead, with its less conserved residues in lower case. */
  consensus?: boolean;
}

/** Draws sequences from each model, named `MODEL-1`, `MODEL-2` and so on. Each is one whole domain, without flanks. */
export function emitSequences(options: EmitSequencesOptions = {}): Stage<Model, Sequence> {
  const sample = createSampler(options);
  function* emit(model: Model): Generator<Sequence> {
    if (options.consensus) {
      yield { name: model.name, description: CONSENSUS_DESCRIPTION, residues: consensusSequence(model) };
    } else {
      for (const { name, residues } of sample(model)) yield { name, residues };
    }
  }
  return createStage<Model, Sequence>({ transform: emit });
}
