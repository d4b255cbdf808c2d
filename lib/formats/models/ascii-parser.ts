// Parses a file of ASCII models, HMMER 2's or HMMER 3's.
import { HmmstreamError, type Place } from '../../base/errors.js';
import type { Model } from '../../model/model.js';
import { renormalizeExceptEmissions } from '../../model/renormalize.js';
import { Header, modelFromHeader, parseProbabilities } from './ascii-header.js';
import { NodeParser } from './ascii-nodes.js';
import { hmmer3Layout, translateBeginLine, translateHeader } from './hmmer3.js';
import { demand } from './validate.js';

const { fround } = Math;
const LF = 10;

/** Joining files can leave a byte-order mark, or a `//` that had no line end, before a model's first line. */
const FIRST_LINE = /^(?:\/\/)?\uFEFF?HMMER(?:2\.0|3\/(.?))/;

/** The model that is being read. */
interface Draft {
  header: Header;
  /** The letter after `HMMER3/`. */
  hmmer3Version?: string;
  /** Set at the `HMM` line, which ends the header. */
  model?: Model;
  /** How many lines are left between the `HMM` line and the first node. */
  openingLines: number;
  /** HMMER 3 gives it with the begin state's transitions. */
  firstEntry?: number;
  hasSurplus?: boolean;
}

export class AsciiModelParser {
  readonly #nodes = new NodeParser();
  #draft?: Draft;
  #lineNumber = 0;

  constructor(private readonly warn: (reason: string, place: Place) => void) {}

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
  }

  #place(line = this.#lineNumber): Place {
    return { line, record: this.#draft?.header.name };
  }

  /** Undefined until the lines before the first node have been read. */
  get #nodesLeft(): number | undefined {
    const draft = this.#draft;
    return draft?.model && draft.openingLines === 0 ? draft.model.length - this.#nodes.nodesRead : undefined;
  }

  #cutShort(): string {
    const left = this.#nodesLeft;
    if (left === undefined) return 'the model is cut short before its first node';
    return `the model is cut short${left > 0 ? ` at node ${this.#nodes.nodesRead + 1}` : ': // is missing'}`;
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
      const model = draft?.model && this.#finish(draft, draft.model);
      const openingLines = first?.[1] === undefined ? 2 : 3;
      this.#draft = first ? { header: new Header(), hmmer3Version: first[1], openingLines } : undefined;
      return model;
    }
    if (text.trim() === '') return undefined;
    demand(draft, 'a model must start with a line "HMMER2.0" or "HMMER3/f"');
    if (!draft.model) {
      this.#takeHeaderLine(draft, text);
    } else if (draft.openingLines > 0) {
      this.#takeOpeningLine(draft, draft.model, text.trim());
    } else if (!draft.hasSurplus) {
      draft.hasSurplus = true;
      this.warn('the text between the last node and // was skipped', this.#place());
    }
    return undefined;
  }

  #takeHeaderLine(draft: Draft, text: string): void {
    const { header, hmmer3Version } = draft;
    if (!/^HMM\s/.test(text)) return header.add(text, this.#lineNumber);
    if (hmmer3Version !== undefined) translateHeader(header);
    const model = draft.model = modelFromHeader(header);
    this.#nodes.begin(model, hmmer3Version === undefined ? undefined : hmmer3Layout(hmmer3Version, model.alphabet));
  }

  /** The captions; for HMMER 3, perhaps a composition, and the first inserts; then the begin state's transitions. */
  #takeOpeningLine(draft: Draft, model: Model, text: string): void {
    if (text.startsWith('COMPO') || --draft.openingLines > 0) return;
    const isHmmer3 = draft.hmmer3Version !== undefined;
    const probabilities = parseProbabilities(isHmmer3 ? translateBeginLine(text) : text, 3);
    demand(probabilities, 'the begin state\'s three transitions should be here');
    const [other, firstEntry, deleting] = probabilities;
    demand(other + deleting > 0, 'the begin state leads nowhere');
    model.beginDelete = fround(deleting / fround(other + deleting));
    if (isHmmer3) draft.firstEntry = firstEntry;
  }

  #finish({ header, firstEntry }: Draft, model: Model): Model {
    const { reference, structure } = this.#nodes.finish(model);
    if (header.flag('RF')) model.reference = reference;
    if (header.flag('CS')) model.structure = structure;
    if (firstEntry !== undefined) {
      model.origin = 'hmmer3';
      model.entry[0] = firstEntry;
      model.exit[model.length - 1] = 1;
    }
    renormalizeExceptEmissions(model);
    return model;
  }
}
