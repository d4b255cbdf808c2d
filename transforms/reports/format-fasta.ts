// The stages that write the sequences of hits.
import { checkRefusals } from '../../lib/base/options.js';
import type { AlignedHit, HitRecord } from '../../lib/results/records.js';
import type { Stage } from '../core/stage.js';
import { createRowStage } from './row-stage.js';

export interface FormatFastaOptions {
  /** Writes each hit's whole sequence, and not its domains. `score` must be given the same. */
  wholeSequences?: boolean;
}

/** Writes each reported domain as its hit arrives, named `name/from-to` or, in a sample, `sample|name/from-to`. */
export function formatFasta({ wholeSequences }: FormatFastaOptions = {}): Stage<HitRecord | AlignedHit, Uint8Array> {
  return createRowStage({
    name: 'formatFasta',
    format(search, first) {
      const lacksResidues = search ? !search.wholeSequences : first && first.sequence.residues === undefined;
      checkRefusals([[Boolean(wholeSequences && lacksResidues), 'the search too needs wholeSequences: true']]);
      return { name: 'fasta', content: wholeSequences ? 'sequences' : 'domains' };
    },
  });
}

/** Writes the domains of `formatFasta` aligned: a column for each node of the model, and no inserts. */
export function formatAfa(): Stage<HitRecord | AlignedHit, Uint8Array> {
  return createRowStage({ name: 'formatAfa', format: () => ({ name: 'fasta', content: 'columns' }) });
}
