// Parses a file of ASCII models, HMMER 2's or HMMER 3's.
import { HmmstreamError, type Place } from '../../errors.js';
import type { Model } from '../../model/model.js';
import type { LineParser } from '../line-parser.js';
import { Body } from './ascii-body.js';
import { Header } from './ascii-header.js';
import { Hmmer3Body } from './hmmer3-body.js';
import { demand } from './validate.js';

/** Joining files can leave a byte-order mark, or a `//` that had no line end, before a model's first line. */
const FIRST_LINE = /^(?:\/\/)?\uFEFF?HMMER(?:2\.0|3\/(.?))/;
/** Most lines are indented ones of the body, which need no other test. */
const SPACE = 0x20;

export class AsciiModelParser implements LineParser<Model> {
  #header?: Header;
  #body?: Body;
  #hmmer3Version?: string;
  #lineNumber = 0;
  #hasSurplus = false;

  constructor(private readonly warn: (reason: string, place: Place) => void) {}

  line(text: string, lineNumber: number): Model | undefined {
    this.#lineNumber = lineNumber;
    try {
      return this.#take(text);
    } catch (error) {
      if (!(error instanceof HmmstreamError)) throw error;
      throw new HmmstreamError(error.kind, error.reason, this.#place(error.line));
    }
  }

  end(): undefined {
    if (this.#header) throw new HmmstreamError('format', this.#cutShort(), this.#place());
  }

  #place(line = this.#lineNumber): Place {
    return { line, record: this.#header?.name };
  }

  #cutShort(): string {
    const body = this.#body;
    if (!body) return 'the model is cut short in its header';
    if (body.isComplete) return 'the model is cut short: // is missing';
    return `the model is cut short after ${body.nodesRead} of its ${body.model.length} nodes`;
  }

  #take(text: string): Model | undefined {
    if (text.trimStart() === '') return undefined;
    const isIndented = text.charCodeAt(0) === SPACE;
    const first = isIndented ? null : FIRST_LINE.exec(text);
    const isLast = !isIndented && text.startsWith('//');
    if (!first && !isLast) {
      this.#takeInner(text);
      return undefined;
    }
    const model = isLast && this.#body?.isComplete ? this.#body.finish() : undefined;
    demand(model || !this.#header, this.#cutShort());
    this.#header = first ? new Header() : undefined;
    this.#hmmer3Version = first?.[1];
    this.#body = undefined;
    this.#hasSurplus = false;
    return model;
  }

  #takeInner(text: string): void {
    const header = this.#header;
    if (this.#body?.isComplete) {
      if (!this.#hasSurplus) this.warn('the text between the last node and // was skipped', this.#place());
      this.#hasSurplus = true;
    } else if (this.#body) {
      this.#body.line(text);
    } else if (!header) {
      demand(false, 'a model must start with a line "HMMER2.0" or "HMMER3/f"');
    } else if (/^HMM\s/.test(text)) {
      this.#body = this.#hmmer3Version === undefined ? new Body(header) : new Hmmer3Body(header, this.#hmmer3Version);
    } else {
      header.add(text, this.#lineNumber);
    }
  }
}
