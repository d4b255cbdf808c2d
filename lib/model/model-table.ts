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

type Named = Pick<Model, 'name' | 'accession'>;

const unversionedKeys = new WeakMap<object, Map<string, string>>();

/** Among several versions, the order of the rows does not decide. */
function keyInAnyVersion(table: object, accession: string): string | undefined {
  const keys = unversionedKeys.get(table)
    ?? new Map(Object.keys(table).sort().map((key) => [withoutVersion(key), key]));
  unversionedKeys.set(table, keys);
  return keys.get(withoutVersion(accession));
}

function keyFor(table: object, { name, accession }: Named): string | undefined {
  const keys = accession ? [accession, name, withoutVersion(accession)] : [name];
  return keys.find((key) => Object.hasOwn(table, key)) ?? (accession ? keyInAnyVersion(table, accession) : undefined);
}

/** The row under the model's very accession; failing that, under its name, or another version of its accession. */
export function rowFor<Row>(table: ModelTable<Row>, model: Named): Row | undefined {
  const key = keyFor(table, model);
  return key === undefined ? undefined : table[key];
}

/** The part of the table that gives these models the same rows. */
export function tableFor<Row>(table: ModelTable<Row>, models: readonly Named[]): ModelTable<Row> {
  return Object.fromEntries(models.flatMap((model) => keyFor(table, model) ?? []).map((key) => [key, table[key]]));
}
