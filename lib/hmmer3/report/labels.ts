// A model's or a sequence's header as HMMER 3's reports show it: whole, however long.
import { printable } from '../../base/text.js';
import { firstWord } from '../../model/accession.js';
import type { Model } from '../../model/model.js';
import type { Hit, SearchStart, SequenceInfo, Summary } from '../../results/records.js';
import { nameSuffix } from '../../sequences/origin.js';

/** What is absent is empty. */
export interface Labels {
  name: string;
  accession: string;
  description: string;
  length: number;
}

type ModelHeader = Pick<Model, 'name' | 'accession' | 'description' | 'length'>;

const keepingTabs = (text: string): string =>
  (text.includes('\t') ? text.split('\t').map(printable).join('\t') : printable(text));

const PLAIN_WORD = /^[!-~]*$/;

const asCell = (text: string): string => (PLAIN_WORD.test(text) ? text : printable(text).replaceAll(' ', '_'));

/**
 * Spaces part the columns of a table, so a name or accession has none: of a model's, HMMER 3 reads the first word.
 * A reverse strand or a reading frame is named `name/first-last`, by its place on the DNA.
 */
export function labelsOf(subject: SequenceInfo | ModelHeader): Labels {
  const { name, accession = '', description = '', length } = subject;
  const isSequence = 'index' in subject;
  return {
    name: isSequence ? asCell(name) + nameSuffix(subject) : asCell(firstWord(name)),
    accession: asCell(isSequence ? accession : firstWord(accession)),
    description: keepingTabs(description),
    length,
  };
}

export function targetOf({ groupBy, models }: SearchStart, hit: Hit): Labels {
  return labelsOf(groupBy === 'model' ? hit.sequence : models[hit.model.index]);
}

export function queryOf({ models }: SearchStart, { model, sequence }: Summary): Labels {
  return labelsOf(model ? models[model.index] : sequence as SequenceInfo);
}
