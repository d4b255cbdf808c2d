// Which of a library's models are searched: those that a list cites, and whether any comes twice.
import { HmmstreamError, locate, type WarningListener } from '../base/errors.js';
import { fileStem, firstWord, withoutFileEnding, withoutVersion } from './accession.js';
import type { Model } from './model.js';

const SHOWN_KEYS = 3;

type Header = Pick<Model, 'name' | 'accession' | 'length'>;

/** An entry may be a row of a CSV file, with a remark after the model. */
const cellsOf = (key: string): string[] => key.split(/[,;]/);

/** The names that an entry may stand for. */
const formsOf = (key: string): string[] => [key, cellsOf(key)[0]].flatMap((form) => [form, withoutFileEnding(form)]);

/** A list of names, of accessions in any version, and of model files. */
export class Selection {
  readonly #keys: readonly string[];
  readonly #names: Set<string>;
  readonly #accessions: Set<string>;
  readonly #files: Set<string>;
  readonly #remarks: Set<string>;
  readonly #found = new Set<string>();
  /** A model that the list has only where a remark would stand. */
  #passedOver?: string;

  /** `file` is what messages call the list. */
  constructor(keys: readonly string[], private readonly file?: string) {
    if (keys.length === 0) throw new HmmstreamError('format', 'the file lists no name or accession', { file });
    this.#keys = keys;
    this.#names = new Set(keys.flatMap(formsOf));
    this.#accessions = new Set([...this.#names].map(withoutVersion));
    this.#files = new Set([...this.#names].filter((key) => key !== withoutFileEnding(key)).map(withoutFileEnding));
    this.#remarks = new Set(keys.flatMap((key) => cellsOf(key).slice(1)));
  }

  /** A file is cited without its ending only if it holds one model, since a library may bear a model's name. */
  takes({ name, accession = '' }: Header, path = '', isAlone = false): boolean {
    const stem = fileStem(path);
    const cited = [
      ...[name, firstWord(name)].filter((key) => this.#names.has(key)),
      ...[withoutVersion(firstWord(accession))].filter((key) => this.#accessions.has(key)),
      ...[stem].filter((key) => (isAlone ? this.#names : this.#files).has(key)),
    ];
    for (const key of cited) this.#found.add(key);
    if (cited.length === 0 && this.#remarks.has(name)) this.#passedOver ??= name;
    return cited.length > 0;
  }

  /** Call it when every model has been offered. */
  finish(onWarning?: WarningListener): void {
    const place = { file: this.file };
    if (this.#found.size === 0) throw new HmmstreamError('usage', 'the library has none of these models', place);
    const missing = this.#keys.filter((key) =>
      !formsOf(key).some((form) => this.#found.has(form) || this.#found.has(withoutVersion(form))));
    const more = missing.length > SHOWN_KEYS ? ` and ${missing.length - SHOWN_KEYS} more` : '';
    const shown = missing.slice(0, SHOWN_KEYS).join(', ');
    if (shown) onWarning?.(locate(`the library lacks ${shown}${more}`, place));
    if (this.#passedOver) {
      onWarning?.(locate(`${this.#passedOver} is not searched: only the first model of each line counts`, place));
    }
  }
}

/** Warns of the first model that another of the library's files holds too, as beside a copy that joins them all. */
export function repeatWatch(
  files: readonly (string | undefined)[], onWarning?: WarningListener,
): (model: Header, fileIndex: number) => void {
  let seen = files.length > 1 ? new Map<string, number>() : undefined;
  return ({ name, accession, length }, fileIndex) => {
    if (!seen) return;
    const key = JSON.stringify([name, accession, length]);
    const first = seen.get(key) ?? fileIndex;
    seen.set(key, first);
    if (first === fileIndex) return;
    seen = undefined;
    const reason = `this model is also in ${files[first]}; every model that comes twice is searched and counted twice`;
    onWarning?.(locate(reason, { file: files[fileIndex], record: name }));
  };
}
