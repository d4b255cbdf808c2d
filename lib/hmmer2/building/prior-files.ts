// Reads the files of `--prior` and `--null`: words separated by white space, with comments from `#` to the line's end.
import { HmmstreamError } from '../../base/errors.js';
import { MOVES } from '../../model/model.js';
import { ALPHABETS, type AlphabetName } from '../../sequences/alphabet.js';
import type { Component, Prior } from '../../training/priors.js';
import type { TextFile } from '../../training/text-file.js';
import type { NullModel } from '../model/background.js';

const MOST_COMPONENTS = 200;

class Words {
  readonly #file?: string;
  readonly #words: { word: string; line: number }[];
  #next = 0;

  constructor({ text, file }: TextFile) {
    this.#file = file;
    this.#words = text.split(/\r\n?|\n/).flatMap((line, index) =>
      (line.split('#', 1)[0].match(/\S+/g) ?? []).map((word) => ({ word, line: index + 1 })));
  }

  /** The next word, as `parse` reads it. That gives undefined for a word that is not `expected`. */
  take<T>(expected: string, parse: (word: string) => T | undefined): T {
    const { word, line } = this.#words[this.#next++] ?? { line: this.#words.at(-1)?.line };
    const value = word === undefined ? undefined : parse(word);
    if (value !== undefined) return value;
    const found = word === undefined ? 'the end of the file' : `"${word.slice(0, 20)}"`;
    throw new HmmstreamError('format', `expected ${expected}, and found ${found}`, { file: this.#file, line });
  }

  number(expected: string, accepts = (value: number): boolean => value > 0): number {
    return this.take(expected, (word) => {
      const value = Number(word);
      return Number.isFinite(Math.fround(value)) && accepts(Math.fround(value)) ? value : undefined;
    });
  }

  alphabet(): AlphabetName {
    return this.take('"Amino" or "Nucleic"', (word) => Object.values(ALPHABETS)
      .find(({ name }) => name === word.toLowerCase())?.name);
  }
}

export function parseNullModel(source: TextFile): NullModel {
  const words = new Words(source);
  const alphabet = words.alphabet();
  const { symbols, size } = ALPHABETS[alphabet];
  const frequencies = [...symbols.slice(0, size)].map((symbol) => words.number(`a frequency above 0 for ${symbol}`));
  const loop = words.number('a loop probability between 0 and 1', (value) => value > 0 && value < 1);
  return { alphabet, frequencies, loop };
}

function readMixture(words: Words, subject: string, size: number): Component[] {
  const length = words.number(
    `the number of ${subject} components, from 1 to ${MOST_COMPONENTS}`,
    (value) => Number.isInteger(value) && value >= 1 && value <= MOST_COMPONENTS,
  );
  return Array.from({ length }, (_, index) => ({
    weight: words.number(`a coefficient above 0 for ${subject} component ${index + 1}`),
    alphas: Array.from({ length: size }, () => words.number(`an alpha above 0 for ${subject} component ${index + 1}`)),
  }));
}

export function parsePrior(source: TextFile): Prior {
  const words = new Words(source);
  words.take('"Dirichlet"', (word) => word.toLowerCase() === 'dirichlet' || undefined);
  const alphabet = words.alphabet();
  const { size } = ALPHABETS[alphabet];
  return {
    alphabet,
    moves: readMixture(words, 'transition', MOVES),
    match: readMixture(words, 'match', size),
    insert: readMixture(words, 'insert', size),
  };
}
