// The rows of a format in which each line starts with its row's name. A name that comes again in the next block
// continues its row. One that comes again within a block starts another row, a twin, unless the file only lacks
// the blank lines between its blocks; the lengths tell which.
import type { AlignmentRow } from '../../alignment/alignment.js';
import type { AlignmentDraft } from './draft.js';

/** The lines of one name. */
interface Name {
  name: string;
  /** The columns of each twin. */
  lengths: number[];
  /** The block in which it was last seen, and as which twin. */
  block: number;
  twin: number;
  /** For each tag, the notes so far. */
  noteCounts?: Map<string, number>;
  rows: AlignmentRow[];
}

interface Entry {
  kind: 'text' | 'markup' | 'note';
  of: Name;
  twin: number;
  tag: string;
  text: string;
  line?: number;
}

/** What else the file says of its shape. */
export interface Evidence {
  columns?: number;
  rows?: number;
  /** Whether the format lets blocks follow each other without a blank line. */
  joinsByName?: boolean;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const allEqual = (values: number[]): boolean => values.every((value) => value === values[0]);

export class NamedRows {
  readonly #draft: AlignmentDraft;
  readonly #names = new Map<string, Name>();
  readonly #entries: Entry[] = [];
  #block = 0;
  #characters = 0;
  #firstRepeat?: Entry;

  constructor(draft: AlignmentDraft) {
    this.#draft = draft;
  }

  get isEmpty(): boolean {
    return this.#entries.length === 0;
  }

  endBlock(): void {
    this.#block++;
  }

  addText(name: string, text: string): void {
    const of = this.#named(name);
    of.twin = of.block === this.#block ? of.twin + 1 : 0;
    of.block = this.#block;
    of.lengths[of.twin] = (of.lengths[of.twin] ?? 0) + text.length;
    this.#add('text', of, of.twin, '', text);
    if (of.twin > 0) this.#firstRepeat ??= this.#entries.at(-1);
  }

  /** Markup belongs to the last row of its name. */
  addMarkup(name: string, tag: string, text: string): void {
    const of = this.#named(name);
    this.#add('markup', of, of.twin, tag, text);
  }

  /** Twins take the notes of one tag in turn. */
  addNote(name: string, tag: string, text: string): void {
    const of = this.#named(name);
    const turn = (of.noteCounts ??= new Map()).get(tag) ?? 0;
    of.noteCounts.set(tag, turn + 1);
    this.#add('note', of, turn, tag, text);
  }

  /** Puts the rows into the draft: in the order of first mention or, if there are twins, of their residues. */
  finish(evidence: Evidence = {}): void {
    const draft = this.#draft;
    const lastLine = draft.line;
    const hasTwins = this.#hasTwins(evidence);
    for (const { kind, of, twin, line } of this.#entries) {
      draft.line = line;
      if (of.lengths.length === 0) draft.note('annotation was ignored, since no row has its name', of.name);
      else if (kind === 'text' || !hasTwins) of.rows[hasTwins ? twin : 0] ??= draft.addRow(of.name);
    }
    for (const { kind, of: { rows }, twin, tag, text, line } of this.#entries) {
      if (rows.length === 0) continue;
      const row = rows[Math.min(twin, rows.length - 1)];
      draft.line = line;
      if (kind === 'text') draft.extend(row, text);
      else if (kind === 'markup') draft.extendMarkup(row, tag, text);
      else draft.annotateRow(row, tag, text);
    }
    draft.line = lastLine;
  }

  #named(name: string): Name {
    let known = this.#names.get(name);
    if (!known) this.#names.set(name, known = { name, lengths: [], block: -1, twin: 0, rows: [] });
    return known;
  }

  #add(kind: Entry['kind'], of: Name, twin: number, tag: string, text: string): void {
    this.#draft.checkSize(this.#characters += text.length, 0);
    this.#entries.push({ kind, of, twin, tag, text, line: this.#draft.line });
  }

  #hasTwins({ columns, rows, joinsByName }: Evidence): boolean {
    if (!this.#firstRepeat) return false;
    const draft = this.#draft;
    const { of: { name }, line } = this.#firstRepeat;
    const names = [...this.#names.values()].filter(({ lengths }) => lengths.length > 0);
    const apart = names.flatMap(({ lengths }) => lengths);
    const joined = names.map(({ lengths }) => sum(lengths));
    draft.line = line;
    if (!allEqual(apart) && !allEqual(joined)) {
      throw draft.error('two rows have this name, and the lengths differ; give each row a name of its own', name);
    }
    let hasTwins = allEqual(apart);
    if (hasTwins && allEqual(joined) && columns !== apart[0] && rows !== apart.length) {
      hasTwins = columns !== joined[0] && rows !== joined.length && !(joinsByName && this.#cycles(names));
    }
    const outcome = hasTwins ? 'they were read as separate rows' : 'they were joined into one row';
    draft.note(`several lines of one block have this name; ${outcome}`, name);
    return hasTwins;
  }

  /** Whether there is one block, in which several names keep coming in the same order. */
  #cycles(names: Name[]): boolean {
    const lines = this.#entries.filter(({ kind }) => kind === 'text');
    return names.length > 1 && lines.length === names.length * names[0].lengths.length
      && lines.every(({ of }, index) => of === lines[index % names.length].of);
  }
}

/** For a format that lists or counts its rows before the blocks: the rows of one name take its lines in turn. */
export class RowTurns<Row> {
  readonly #names = new Map<string, { rows: Row[]; lines: number }>();

  add(name: string, row: Row): void {
    const known = this.#names.get(name);
    if (known) known.rows.push(row);
    else this.#names.set(name, { rows: [row], lines: 0 });
  }

  has(name: string): boolean {
    return this.#names.has(name);
  }

  next(name: string): Row | undefined {
    const known = this.#names.get(name);
    return known?.rows[known.lines++ % known.rows.length];
  }
}
