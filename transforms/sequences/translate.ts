// The stage that turns DNA into the proteins that it could code for.
import type { WarningListener } from '../../lib/base/errors.js';
import { checkNumber } from '../../lib/base/options.js';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { CompositionSample } from '../../lib/sequences/composition.js';
import { codonTable } from '../../lib/sequences/genetic-codes.js';
import type { Derivation } from '../../lib/sequences/strands.js';
import type { SequenceInput } from '../core/batch-stage.js';
import type { Stage } from '../core/stage.js';
import { derivingStage } from './derive.js';

export interface TranslateOptions {
  /** NCBI's number for the genetic code; 1, the standard code, by default. */
  geneticCode?: number;
  /** The fewest codons of a reading frame that is kept; 20 by default. */
  minLength?: number;
  onWarning?: WarningListener;
}

export function sixFrames({ geneticCode = 1, minLength = 20 }: TranslateOptions): Derivation {
  checkNumber('minLength', minLength, { min: 1, whole: true });
  return { translation: { codons: codonTable(geneticCode), shortest: minLength } };
}

/**
 * Gives the open reading frames of all six frames, from stop to stop. Each counts towards Z, keeps its DNA's name,
 * and carries its place on the DNA into the hits.
 */
export function translate(options: TranslateOptions = {}): Stage<SequenceInput, SequenceBatch> {
  const sample = new CompositionSample((alphabet) => {
    if (alphabet === 'amino') options.onWarning?.('the sequences to be translated look like proteins already');
  });
  return derivingStage(sixFrames(options), undefined, sample);
}
