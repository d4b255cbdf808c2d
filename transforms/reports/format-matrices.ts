// The stages that write a row for each sample, across all the models.
import { HmmstreamError, type WarningListener } from '../../lib/base/errors.js';
import { word } from '../../lib/base/text.js';
import { fastaRecord } from '../../lib/formats/alignment/a2m.js';
import { hitColumns, LINE_RESIDUES } from '../../lib/report/fasta.js';
import { portableCell, textCell } from '../../lib/report/tsv.js';
import { bySample, type Found } from '../../lib/results/by-sample.js';
import type { HitRecord, SearchStart } from '../../lib/results/records.js';
import { createSearchStage } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

interface Matrix {
  header?: string;
  row(sample: string, found: Map<number, Found>): string;
  end?(): void;
}

function createMatrixStage(name: string, open: (search: SearchStart) => Matrix): Stage<HitRecord, Uint8Array> {
  return createSearchStage<HitRecord, Uint8Array>({
    name,
    takes: 'hits',
    bytesOut: true,
    open(search) {
      if (!search.samples) throw new HmmstreamError('usage', `${name}() needs score() to be given the samples' names`);
      const finishedBy = bySample(search, name);
      const { header = '', row, end } = open(search);
      return {
        * transform(record) {
          if (record.type === 'start') yield header;
          for (const [sample, found] of finishedBy(record)) yield row(sample, found);
          if (record.type === 'end') end?.();
        },
      };
    },
  });
}

/** Gives each text as a word that no other became. */
function distinctWords(asWord: (text: string) => string): (text: string) => string {
  const taken = new Set<string>();
  return (text) => {
    let name = asWord(text);
    for (let number = 2; taken.has(name); number++) name = `${asWord(text)}_${number}`;
    taken.add(name);
    return name;
  };
}

/**
 * Writes a table with a row for each sample and a column for each model. A cell counts the sequences with a reported
 * domain of the model, those that `bestPer('model')` passed over too.
 */
export function formatCounts(): Stage<HitRecord, Uint8Array> {
  const line = (cells: (string | number)[]): string => `${cells.join('\t')}\n`;
  const cell = (text: string): string => portableCell(textCell(text));
  return createMatrixStage('formatCounts', ({ models }) => ({
    header: line(['sample', ...models.map(({ name }) => cell(name))]),
    row: (sample, found) => line([cell(sample), ...models.map((_, index) => found.get(index)?.copies ?? 0)]),
  }));
}

export interface FormatSupermatrixOptions {
  /** Told of samples and models that have only gaps, which tree programs refuse. */
  onWarning?: WarningListener;
}

/** Writes aligned FASTA with a row for each sample: the match columns of each model's best hit, in library order. */
export function formatSupermatrix({ onWarning }: FormatSupermatrixOptions = {}): Stage<HitRecord, Uint8Array> {
  function warnOfGaps(kind: string, [first, ...rest]: string[]): void {
    const more = rest.length > 0 ? ` and ${rest.length} more` : '';
    if (first) onWarning?.(`the supermatrix has only gaps for the ${kind} ${first}${more}; tree programs refuse that`);
  }
  return createMatrixStage('formatSupermatrix', ({ models }) => {
    const [emptySamples, seen, nameOf] = [[] as string[], new Set<number>(), distinctWords(word)];
    return {
      row(sample, found) {
        if (found.size === 0) emptySamples.push(sample);
        for (const index of found.keys()) seen.add(index);
        const parts = models.map(({ length }, index) =>
          (found.has(index) ? hitColumns((found.get(index) as Found).best) : '-'.repeat(length)));
        return fastaRecord({ name: nameOf(sample), residues: parts.join('') }, LINE_RESIDUES).replace(' \n', '\n');
      },
      end() {
        warnOfGaps('sample', emptySamples);
        warnOfGaps('model', models.filter((_, index) => !seen.has(index)).map(({ name }) => name));
      },
    };
  });
}

/** Writes where each model lies in the supermatrix, as IQ-TREE and RAxML read it: `LG, name = 1-120`. */
export function formatPartitions(): Stage<HitRecord, Uint8Array> {
  return createSearchStage<HitRecord, Uint8Array>({
    name: 'formatPartitions',
    takes: 'hits',
    bytesOut: true,
    open({ models }) {
      const nameOf = distinctWords((name) => name.replace(/\W/g, '_'));
      let columns = 0;
      const line = ({ name, alphabet, length }: SearchStart['models'][number]): string =>
        `${alphabet === 'amino' ? 'LG' : 'DNA'}, ${nameOf(name)} = ${columns + 1}-${columns += length}\n`;
      return { transform: ({ type }) => (type === 'start' ? models.map(line) : []), transformBlock: () => [] };
    },
  });
}
