// Gathers the CDS features of a GenBank or EMBL record from its lines.

export interface Feature {
  line: number;
  location: string;
  /** The first value of each, with a space where its lines were joined. One that takes no value is empty. */
  qualifiers: Map<string, string>;
}

/** Both formats start a feature's key in this column, counted from 0, and all else further right. */
const KEY_COLUMN = 5;

const unquoted = (value: string): string => value.replace(/^"|"$/g, '').replaceAll('""', '"').trim();

export class FeatureTable {
  #features: Feature[] = [];
  #current?: Feature;
  #qualifier?: { name: string; value: string; isOpen: boolean };
  #isInGenbankTable = false;

  /** Takes every line of a record. */
  add(text: string, line: number): void {
    if (/^\S/.test(text)) this.#isInGenbankTable = text.startsWith('FEATURES');
    if (!text.startsWith('FT ') && !(this.#isInGenbankTable && text.startsWith(' '))) return;
    const content = text.slice(2).trim();
    if (/\S/.test(text.slice(2, KEY_COLUMN + 1))) this.#startFeature(content, line);
    else if (this.#current && content) this.#continueFeature(this.#current, content);
  }

  /** Gives the features so far, and starts afresh. */
  take(): Feature[] {
    this.#startFeature('', 0);
    return this.#features.splice(0);
  }

  #startFeature(content: string, line: number): void {
    this.#endQualifier();
    const location = /^CDS(?:\s+|$)(.*)/.exec(content)?.[1];
    this.#current = location === undefined ? undefined : { line, location, qualifiers: new Map() };
    if (this.#current) this.#features.push(this.#current);
  }

  #continueFeature(feature: Feature, content: string): void {
    // A line of quoted text may start with a slash. A quote that was never closed must not swallow what follows.
    const opening = (this.#qualifier?.isOpen ? /^\/(\w+)=(?="(?!")|\d+$)/ : /^\/(\w+)=?/).exec(content);
    if (opening) {
      this.#endQualifier();
      this.#qualifier = { name: opening[1], value: '', isOpen: false };
    }
    if (!this.#qualifier) {
      feature.location += content;
      return;
    }
    this.#qualifier.value += opening ? content.slice(opening[0].length) : ` ${content}`;
    if (content.split('"').length % 2 === 0) this.#qualifier.isOpen = !this.#qualifier.isOpen;
  }

  #endQualifier(): void {
    const { name, value = '' } = this.#qualifier ?? {};
    if (name && !this.#current?.qualifiers.has(name)) this.#current?.qualifiers.set(name, unquoted(value));
    this.#qualifier = undefined;
  }
}
