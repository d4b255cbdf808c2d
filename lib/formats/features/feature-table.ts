// Gathers the CDS features of a GenBank or EMBL record from its lines. Editors and scripts indent these in many ways,
// so a line's shape counts for more than its column.

export interface Feature {
  line: number;
  location: string;
  /** The first value of each, and every /transl_except. One that takes no value is empty. */
  qualifiers: Map<string, string>;
}

/** Where both formats start a feature's key, and all else; counted from 0. */
const KEY_COLUMN = 5;
const QUALIFIER_COLUMN = 21;

const AFTER_GENBANK_TABLE = /^(\/\/|(ORIGIN|CONTIG|BASE COUNT|WGS\w*|TSA|TLS|LOCUS|COMMENT|REFERENCE|PRIMARY)(\s|$))/;
const KEY_AND_LOCATION = /^[\w'*-]+\s+(?:(?:complement|join|order)\(|(?:[\w.]+:)?[<>(-]?\d)\S*$/;
const KEY_AND_GAP = /^[\w'*-]+(?:\s\s|\t)/;
const CDS_KEY = /^CDS(?:\s+|$)(.*)/;
/** These hold no spaces, so none was lost where their lines were broken. */
const UNSPACED = new Set(['locus_tag', 'protein_id', 'gene', 'translation', 'transl_except']);

const unquoted = (value: string): string => value.replace(/^"|"$/g, '').replaceAll('""', '"').trim();

function hasOddQuotes(text: string): boolean {
  let isOdd = false;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) isOdd = !isOdd;
  return isOdd;
}

export class FeatureTable {
  #features: Feature[] = [];
  /** Undefined within a feature of another kind. */
  #current?: Feature;
  #qualifier?: { name: string; value: string; isOpen: boolean };
  #isInGenbankTable = false;

  /** Whether a CDS has been seen since the last `take`. */
  get hasCds(): boolean {
    return this.#features.length > 0;
  }

  /** Takes every line of a record. */
  add(text: string, line: number): void {
    this.#isInGenbankTable = this.#isInGenbankTable ? !AFTER_GENBANK_TABLE.test(text) : text.startsWith('FEATURES');
    if (!this.#isInGenbankTable && !/^FT\s/.test(text)) return;
    const rest = (this.#isInGenbankTable ? text : text.slice(2)).trimStart();
    const content = rest.trimEnd();
    if (!content) return;
    if (this.#startsFeature(content, text.length - rest.length)) this.#startFeature(content, line);
    else this.#continueFeature(content);
  }

  /** Gives the features so far, and starts afresh. */
  take(): Feature[] {
    this.#startFeature('', 0);
    return this.#features.splice(0);
  }

  #startsFeature(content: string, column: number): boolean {
    if (content.startsWith('/')) return false;
    if (this.#qualifier?.isOpen) {
      // Free text may look like anything, but its quote may also never be closed.
      if (column >= QUALIFIER_COLUMN) return false;
      const signs = [column === KEY_COLUMN, KEY_AND_GAP.test(content), KEY_AND_LOCATION.test(content)];
      return signs.filter(Boolean).length >= 2;
    }
    if (CDS_KEY.test(content)) return column < QUALIFIER_COLUMN || KEY_AND_LOCATION.test(content);
    if (KEY_AND_LOCATION.test(content)) return column < QUALIFIER_COLUMN || KEY_AND_GAP.test(content);
    const continuesLocation = this.#current && !this.#qualifier && !KEY_AND_GAP.test(content);
    return column <= KEY_COLUMN && !continuesLocation;
  }

  #startFeature(content: string, line: number): void {
    this.#endQualifier();
    const location = CDS_KEY.exec(content)?.[1];
    this.#current = location === undefined ? undefined : { line, location, qualifiers: new Map() };
    if (this.#current) this.#features.push(this.#current);
  }

  #continueFeature(content: string): void {
    // A line of quoted text may start with a slash. A quote that was never closed must not swallow what follows.
    const opening = (this.#qualifier?.isOpen ? /^\/(\w+)=(?="(?!")|\d+$)/ : /^\/(\w+)=?/).exec(content);
    if (opening) {
      this.#endQualifier();
      this.#qualifier = { name: opening[1], value: content.slice(opening[0].length), isOpen: false };
    } else if (!this.#qualifier) {
      if (this.#current) this.#current.location += content;
      return;
    } else if (!UNSPACED.has(this.#qualifier.name)) {
      this.#qualifier.value += ` ${content}`;
    } else if (this.#qualifier.isOpen || !this.#qualifier.value.endsWith('"')) {
      this.#qualifier.value += content;
    }
    if (hasOddQuotes(content)) this.#qualifier.isOpen = !this.#qualifier.isOpen;
  }

  #endQualifier(): void {
    const [qualifier, qualifiers] = [this.#qualifier, this.#current?.qualifiers];
    this.#qualifier = undefined;
    if (!qualifier || !qualifiers) return;
    const { name, value } = qualifier;
    if (name === 'transl_except') qualifiers.set(name, (qualifiers.get(name) ?? '') + unquoted(value));
    else if (!qualifiers.has(name)) qualifiers.set(name, unquoted(value));
  }
}
