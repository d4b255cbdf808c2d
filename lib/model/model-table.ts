// Tables that say something of each model, under its name, its accession or the name of its file.
import { fileStem, firstWord, MODEL_FILE_ENDING, withoutFileEnding, withoutVersion } from './accession.js';
import type { Cutoff, Model } from './model.js';

type ModelTable<Row> = Readonly<Record<string, Row>>;

/**
 * A model's limits, all of which must be met. `sequence` and `domain` are scores in bits; with `domain` alone, a hit
 * needs a domain that reaches it. A row without any limit gives the model no cutoff.
 */
export interface CutoffRow extends Partial<Cutoff> {
  /** The largest E-value of a hit. */
  evalue?: number;
  /** The largest independent E-value of a domain. By this limit and the next two, a hit needs a domain that stays. */
  domainEvalue?: number;
  /** The least share of the model's nodes, and of the sequence, that a domain's alignment spans: from 0 to 1. */
  modelCoverage?: number;
  sequenceCoverage?: number;
  /** What the table says of the model. It decides nothing, so it is not enumerable, and makes no search another. */
  readonly description?: string;
}

export type CutoffTable = ModelTable<CutoffRow>;

/** What Pfam tells of a model. */
export interface Family {
  name?: string;
  accession?: string;
  clan?: string;
  /** The families that may lie within its domains, by name or by accession without a version. */
  nests?: readonly string[];
}

export type ClanTable = ModelTable<Family>;

export type Named = Pick<Model, 'name' | 'accession' | 'alias'>;

type KeyIndex = Record<'byAccession' | 'byFile', Map<string, string>>;

const indexes = new WeakMap<object, KeyIndex>();

/** Among several versions, the order of the rows does not decide. */
function indexOf(table: object): KeyIndex {
  let index = indexes.get(table);
  if (!index) {
    const keys = Object.keys(table).sort();
    const files = keys.filter((key) => MODEL_FILE_ENDING.test(key));
    indexes.set(table, index = {
      byAccession: new Map(keys.map((key) => [withoutVersion(key), key])),
      byFile: new Map(files.map((key) => [withoutFileEnding(key), key])),
    });
  }
  return index;
}

function keyFor(table: object, { name, accession, alias }: Named): string | undefined {
  const exact = (key: string): boolean => Object.hasOwn(table, key);
  const asFile = (keys: string[]): string | undefined =>
    keys.map((key) => indexOf(table).byFile.get(key)).find(Boolean);
  const listed = alias === undefined ? undefined : [alias].find(exact) ?? asFile([alias]);
  const keys = accession ? [accession, name, withoutVersion(accession)] : [name];
  return listed ?? keys.find(exact)
    ?? (accession ? indexOf(table).byAccession.get(withoutVersion(accession)) : undefined)
    ?? asFile(keys) ?? [accession ?? name, name].map(firstWord).find(exact);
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

/** The one model of a file, with the file's name as its alias if that gives it another row of the table. */
export function withAlias<Kind extends Named>(model: Kind, path: string, table: ModelTable<unknown>): Kind {
  const alias = fileStem(path);
  const isOwnName = alias === model.name || withoutVersion(alias) === withoutVersion(model.accession ?? '');
  const [own, listed] = [model, { ...model, alias }].map((named) => JSON.stringify(rowFor(table, named)));
  return isOwnName || own === listed ? model : { ...model, alias };
}
