// What a model records of the alignment that it was built from.
import { parse } from 'node:path';
import type { AlignmentHeader } from '../alignment/alignment.js';
import { HmmstreamError } from '../base/errors.js';
import { word } from '../base/text.js';
import { timestamp } from '../base/timestamp.js';
import type { Model } from '../model/model.js';

export type Annotation = Pick<
  Model, 'accession' | 'description' | 'cutoffs' | 'reference' | 'structure' | 'map' | 'sequenceCount' | 'date'
>;

/** A line of column markup at the match columns only. */
export function atColumns(line: string | undefined, columns: readonly number[]): string | undefined {
  return line && columns.map((column) => line[column]).join('').replaceAll(' ', '.');
}

export function annotate(alignment: AlignmentHeader, rowCount: number, columns: readonly number[]): Annotation {
  const cutoffs = Object.entries(alignment.cutoffs ?? {}).map(([name, { sequence, domain }]) =>
    [name, { sequence: Math.fround(sequence), domain: Math.fround(domain) }] as const);
  return {
    accession: alignment.accession,
    description: alignment.description,
    cutoffs: Object.fromEntries(cutoffs),
    reference: atColumns(alignment.markup?.RF, columns),
    structure: atColumns(alignment.markup?.SS_cons, columns),
    map: Int32Array.from(columns, (column) => column + 1),
    sequenceCount: rowCount,
    date: timestamp(new Date()),
  };
}

/** The name for the model of a file's alignment, whose `number` counts from 1. */
export function modelName(
  alignment: AlignmentHeader, number: number, { name, file = 'unnamed' }: { name?: string; file?: string },
): string {
  if (number > 1) {
    if (name) throw new HmmstreamError('usage', '-n names one model, and there are several alignments');
    if (!alignment.name) throw new HmmstreamError('format', `alignment ${number} needs a "#=GF ID" line`);
  }
  return word(name || alignment.name || parse(file).name);
}
