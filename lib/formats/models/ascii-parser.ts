// Parses a file of ASCII models, HMMER 2's or HMMER 3's.
import { HmmstreamError, type Place } from '../../base/errors.js';
import type { Model } from '../../model/model.js';
import type { ServedEngine } from '../../model/plan7-view.js';
import { type Body, Header } from './ascii-header.js';
import { hmmer2Body } from './ascii-hmmer2.js';
import { hmmer3Body } from './ascii-hmmer3.js';
import { NodeParser } from './ascii-nodes.js';
import { demand } from './validate.js';

const LF = 10;

/** It is said once for a file. */
export const COMMENTS_SKIPPED = 'comments outside the models were skipped';

/** Joining files can leave a byte-order mark, or a `//` that had no line end, before a model's first line. */
const FIRST_LINE = /^(?:\/\/)?\uFEFF?HMMER(?:2\.0|3\/(.?))/;

/** The model that is being read. */
interface Draft {
  header: Header;
  /** The letter after `HMMER3/`. */
  hmmer3Version?: string;
  /** Set at the `HMM` line, which ends the header. */
  body?: Body;
  hasSurplus?: boolean;
}

/** Left by a file that was read to its end: for a folder of small files, making one each is much of the work. */
const idle: NodeParser[] = [];

export class AsciiModelParser {
  readonly #nodes = idle.pop() ?? new NodeParser();
  #draft?: Draft;
  #lineNumber = 0;
  #hasComments = false;

  constructor(private readonly warn: (reason: string, place: Place) => void, private readonly engine?: ServedEngine) {}

  get lineCount(): number {
    return this.#lineNumber;
  }

  /** Takes whole lines of UTF-8, each ending with a line feed. */
  * transform(block: Buffer): Generator<Model> {
    try {
      for (let at = this.#takeNodes(block, 0); at < block.length; at = this.#takeNodes(block, at)) {
        const end = block.indexOf(LF, at);
        this.#lineNumber++;
        const model = this.#takeLine(block.toString('utf8', at, end));
        if (model) yield model;
        at = end + 1;
      }
    } catch (error) {
      if (!(error instanceof HmmstreamError)) throw error;
      throw new HmmstreamError(error.kind, error.reason, this.#place(error.line));
    }
  }

  flush(): undefined {
    if (this.#draft) throw new HmmstreamError('format', this.#cutShort(), this.#place());
    idle[0] = this.#nodes;
  }

  #place(line = this.#lineNumber): Place {
    return { line, record: this.#draft?.header.name };
  }

  /** Undefined until the lines before the nodes have been read. */
  get #nodesLeft(): number | undefined {
    const body = this.#draft?.body;
    return body?.openingLines.length === 0 ? body.layout.length + 1 - this.#nodes.node : undefined;
  }

  #cutShort(): string {
    const left = this.#nodesLeft;
    if (left === undefined || this.#nodes.node === 0) return 'the model is cut short before its first node';
    return `the model is cut short${left > 0 ? ` at node ${this.#nodes.node}` : ': // is missing'}`;
  }

  #takeNodes(block: Buffer, start: number): number {
    if (!this.#nodesLeft) return start;
    const { end, lines } = this.#nodes.parse(block, start);
    this.#lineNumber += lines;
    const { problem } = this.#nodes;
    if (problem) throw new HmmstreamError('format', problem);
    return end;
  }

  #takeLine(text: string): Model | undefined {
    const draft = this.#draft;
    const first = FIRST_LINE.exec(text);
    const isLast = text.startsWith('//');
    if (first || isLast || this.#nodesLeft) {
      demand(!draft || (isLast && this.#nodesLeft === 0), this.#cutShort());
      const model = draft?.body?.finish(this.#nodes);
      const header = new Header((reason, line) => this.warn(reason, this.#place(line)));
      this.#draft = first ? { header, hmmer3Version: first[1] } : undefined;
      return model;
    }
    if (text.trim() === '') return undefined;
    if (!draft) {
      this.#takeComment(text);
    } else if (!draft.body) {
      this.#takeHeaderLine(draft, text);
    } else if (draft.body.openingLines.length > 0) {
      draft.body.openingLines.shift()?.(text.trim());
    } else if (!draft.hasSurplus) {
      draft.hasSurplus = true;
      this.warn('the text between the last node and // was skipped', this.#place());
    }
    return undefined;
  }

  #takeComment(text: string): void {
    demand(text.trimStart().startsWith('#'), 'a model must start with a line "HMMER2.0" or "HMMER3/f"');
    if (!this.#hasComments) this.warn(COMMENTS_SKIPPED, this.#place());
    this.#hasComments = true;
  }

  #takeHeaderLine(draft: Draft, text: string): void {
    const { header, hmmer3Version } = draft;
    if (!/^HMM\s/.test(text)) return header.add(text, this.#lineNumber);
    draft.body = hmmer3Version === undefined ? hmmer2Body(header) : hmmer3Body(header, hmmer3Version, this.engine);
    this.#nodes.begin(draft.body.layout);
  }
}
