// The tagged lines above the body of an ASCII model, in either HMMER's format.
import { HmmstreamError } from '../../base/errors.js';
import type { Model } from '../../model/model.js';
import type { NodeLayout, NodeParser } from './ascii-nodes.js';
import { CUTOFF_ORDER } from './layout.js';
import { checkLength, demand } from './validate.js';

const { fround } = Math;
const VALUE_COLUMN = 6;

/** How one format goes on from its header to a model. */
export interface Body {
  layout: NodeLayout;
  /** What to do with each of the lines between the `HMM` line and the nodes. */
  openingLines: ((text: string) => void)[];
  finish(nodes: NodeParser): Model;
}

export class Header {
  readonly tags = new Map<string, string>();
  readonly commands: string[] = [];
  readonly #lines = new Map<string, number>();

  constructor(private readonly warn: (reason: string, line?: number) => void) {}

  add(text: string, lineNumber: number): void {
    // HMMER 3 tells its lines of statistics apart by their third word.
    const [tag] = /^STATS\s+LOCAL\s+\S+|^\S*/.exec(text) as RegExpExecArray;
    const isAligned = text.slice(tag.length, VALUE_COLUMN).trim() === '' && tag.length < VALUE_COLUMN;
    const value = isAligned ? text.slice(VALUE_COLUMN).trimEnd() : text.slice(tag.length).trim();
    const key = tag.replace(/\s+/g, ' ');
    if (key === 'COM') this.commands.push(value);
    else if (/^([A-Z]{2,5}|STATS LOCAL [A-Z]{3,7})$/.test(key)) this.tags.set(key, value);
    if (this.tags.has(key)) this.#lines.set(key, lineNumber);
    // An absurd length is refused at its own line.
    if (key === 'LENG') checkLength(parseInt(value));
  }

  get name(): string | undefined {
    return this.tags.get('NAME')?.trim();
  }

  flag(tag: string): boolean {
    return /^\s*y/i.test(this.tags.get(tag) ?? '');
  }

  required(tag: string): string {
    const value = this.tags.get(tag)?.trim();
    demand(value, `the model has no ${tag} line`);
    return value;
  }

  refuse(tag: string, need: string): never {
    throw new HmmstreamError('format', `${tag} needs ${need}`, { line: this.#lines.get(tag) });
  }

  /** Notes that an optional line is odd. */
  ignore(tag: string, need: string): undefined {
    this.warn(`the ${tag} line was ignored, since it needs ${need}`, this.#lines.get(tag));
  }

  /** Two numbers; a lone one serves as both. Undefined if the line is absent or has others. */
  pair(tag: string): [number, number] | undefined {
    const [first, second = first] = (this.tags.get(tag) ?? '').trim().split(/\s+/, 2).map(parseFloat).map(fround);
    return Number.isFinite(first + second) ? [first, second] : undefined;
  }

  cutoffs(): Model['cutoffs'] {
    const cutoffs: Model['cutoffs'] = {};
    for (const name of CUTOFF_ORDER.filter((candidate) => this.tags.has(candidate.toUpperCase()))) {
      const pair = this.pair(name.toUpperCase()) ?? this.ignore(name.toUpperCase(), 'two numbers');
      if (pair) cutoffs[name] = { sequence: pair[0], domain: pair[1] };
    }
    return cutoffs;
  }

  /** The model's accession and description, if it has them. */
  labels(): Pick<Model, 'accession' | 'description'> {
    const { tags } = this;
    return {
      ...tags.has('ACC') && { accession: tags.get('ACC')?.trim() },
      ...tags.has('DESC') && { description: tags.get('DESC') },
    };
  }
}
