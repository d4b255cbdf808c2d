// Tables that say something of each model, under its name or its accession.
import { withoutVersion } from './accession.js';
import type { Cutoff, Model } from './model.js';

type ModelTable<Row> = Readonly<Record<string, Row>>;

/** Scores in bits. With `domain` alone, a hit needs a domain that reaches it. With neither, a model has no cutoff. */
export type CutoffTable = ModelTable<Partial<Cutoff>>;

/** What Pfam tells of a model. */
export interface Family {
  name?: string;
  accession?: string;
  clan?: string;
  /** The families that may lie within its domains, by name or by accession without a version. */
  nests?: readonly string[];
}

export type ClanTable = ModelTable<Family>;

const unversionedKeys = new WeakMap<object, Map<string, string>>();

function keyInAnyVersion(table: object, accession: string): string | undefined {
  const keys = unversionedKeys.get(table) ?? new Map(Object.keys(table).map((key) => [withoutVersion(key), key]));
  unversionedKeys.set(table, keys);
  return keys.get(withoutVersion(accession));
}

/** The row under the model's very accession; failing that, under its name, or another version of its accession. */
export function rowFor<Row>(
  table: ModelTable<Row>, { name, accession }: Pick<Model, 'name' | 'accession'>,
): Row | undefined {
  const keys = accession ? [accession, name, withoutVersion(accession), keyInAnyVersion(table, accession)] : [name];
  const key = keys.find((candidate) => candidate !== undefined && Object.hasOwn(table, candidate));
  return key === undefined ? undefined : table[key];
}
