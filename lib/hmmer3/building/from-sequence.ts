// The model of one sequence, which phmmer and the first round of jackhmmer search with.
import { timestamp } from '../../base/timestamp.js';
import { consensusOf } from '../../model/hmmer3-parameters.js';
import type { Hmmer3Model } from '../../model/model.js';
import type { Sequence } from '../../sequences/batch.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { checkModelLength } from '../../training/columns.js';
import { encodeRow } from './coded-rows.js';
import type { BuildSettings } from './options.js';
import { completeParameters } from './parameters.js';
import { sequenceNodes, substitutionTable } from './substitution.js';

/** The consensus is the sequence itself, in upper case where a residue is very likely to be kept. */
export function buildFromSequence({ name, residues }: Sequence, settings: BuildSettings): Hmmer3Model {
  checkModelLength(residues.length, name);
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  const table = substitutionTable(settings);
  const letters = [...alphabet.symbols].map((symbol, code) =>
    (consensusOf(alphabet.name, table[code]) === symbol && code < alphabet.size ? symbol : symbol.toLowerCase()));
  const sequence = encodeRow(residues, alphabet);
  const consensus = Array.from(sequence, (code) => letters[code]).join('');
  return {
    name,
    length: sequence.length,
    commands: ['[HMM created from a query sequence]'],
    sequenceCount: 1,
    date: timestamp(new Date()),
    hmmer3: completeParameters(sequenceNodes(sequence, table, settings), consensus, settings),
  };
}
