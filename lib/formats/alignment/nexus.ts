// NEXUS (Maddison, Swofford & Maddison 1997): the matrix of its first DATA or CHARACTERS block.
import { type Alignment, type AlignmentRow, GAPS } from '../../alignment/alignment.js';
import { alignLeft, printable } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, type ParserOptions } from './draft.js';
import { RowTurns } from './named-rows.js';
import type { AlignmentWriter, Outline } from './writer.js';

/** A quoted word, in which a quote is doubled; a mark; or a plain word. */
const TOKEN = /'([^']*(?:''[^']*)*)'|"([^"]*)"|[[;=]|[^\s[;=]+/y;
/** One site with several possible states. */
const STATE_SET = /\{[^{}]*\}|\([^()]*\)/g;
/** No command that matters here has more words. */
const COMMAND_WORDS = 1000;

interface Token {
  text: string;
  quoted: boolean;
}

const lastIndexOf = (text: string, marks: string): number =>
  Math.max(...[...marks].map((mark) => text.lastIndexOf(mark)));

/** Returns the function that splits each line into tokens. Comments are in brackets, nest, and may span lines. */
function createTokenizer(): (line: string) => Token[] {
  let depth = 0;
  return (line) => {
    const tokens: Token[] = [];
    for (let at = 0; at < line.length;) {
      if (depth > 0 || line[at] === '[') {
        depth += Number(line[at] === '[') - Number(line[at] === ']');
        at++;
        continue;
      }
      TOKEN.lastIndex = at;
      const found = TOKEN.exec(line);
      const quoted = found?.[1]?.replaceAll('\'\'', '\'') ?? found?.[2];
      if (found) tokens.push({ text: quoted ?? found[0], quoted: quoted !== undefined });
      at += found?.[0].length ?? 1;
    }
    return tokens;
  };
}

/** The rows of a MATRIX command, given the settings of the DIMENSIONS and FORMAT commands before it. */
class Matrix {
  readonly #draft: AlignmentDraft;
  readonly #settings: Map<string, string>;
  readonly #columns: number;
  readonly #interleaved: boolean;
  readonly #turns = new RowTurns<AlignmentRow>();
  #rowCount: number;
  #row?: AlignmentRow;

  constructor(draft: AlignmentDraft, settings: Map<string, string>) {
    this.#draft = draft;
    this.#settings = settings;
    this.#rowCount = Number(settings.get('ntax'));
    this.#columns = Number(settings.get('nchar'));
    this.#interleaved = (settings.get('interleave') ?? 'no').toLowerCase() !== 'no';
    const type = settings.get('datatype') ?? 'protein';
    if (!(this.#columns > 0)) throw draft.error('no DIMENSIONS command before this matrix gives NCHAR');
    if (!/^(protein|dna|rna|nucleotide)$/i.test(type)) {
      throw draft.error(`the matrix holds ${type.slice(0, 20)} data, and not protein, DNA or RNA`);
    }
    const layout = ['transpose', 'nolabels'].find((setting) => settings.has(setting));
    if (layout) throw draft.error(`a matrix with ${layout.toUpperCase()} cannot be read; save it as aligned FASTA`);
  }

  /** Takes the words of one line. */
  read(words: string[]): void {
    if (this.#interleaved) this.#row = undefined;
    let unclosed = '';
    for (const word of words) {
      if (!this.#row || (!this.#interleaved && this.#row.text.length >= this.#columns)) {
        this.#row = this.#rowNamed(word);
      } else if (lastIndexOf(word, '({') > lastIndexOf(word, ')}') || (unclosed && !/[)}]/.test(word))) {
        unclosed += word;
      } else {
        this.#draft.extend(this.#row, (unclosed + word).replace(STATE_SET, '?'));
        unclosed = '';
      }
    }
    if (unclosed) throw this.#draft.error('a set of states is not closed on its line', this.#row?.name);
  }

  finish(): Alignment {
    const draft = this.#draft;
    const { rows } = draft;
    const odd = rows.find(({ text }) => text.length !== this.#columns);
    if (odd) throw draft.errorAt(odd, `this row has ${odd.text.length} columns, not the ${this.#columns} of NCHAR`);
    if (rows.length < this.#rowCount) {
      throw draft.error(`NTAX promises ${this.#rowCount} rows, and there are ${rows.length}`);
    }
    const [gap, match, missing] = ['gap', 'matchchar', 'missing'].map((setting) => this.#settings.get(setting));
    const isNucleic = /^[drn]/i.test(this.#settings.get('datatype') ?? '');
    for (const row of rows) {
      row.text = row.text.replace(/[^A-Za-z-]/g, (symbol, column: number) => {
        if (symbol === gap) return '-';
        if (symbol === match && row !== rows[0]) return rows[0].text[column];
        return symbol === '?' || symbol === missing ? (isNucleic ? 'N' : 'X') : symbol;
      });
    }
    return draft.finish();
  }

  /** Without NTAX, the first block ends where a name repeats. */
  #rowNamed(name: string): AlignmentRow {
    const { rows } = this.#draft;
    if (this.#interleaved && this.#turns.has(name)) this.#rowCount ||= rows.length;
    if (!(rows.length >= this.#rowCount)) this.#turns.add(name, this.#draft.addRow(name));
    const row = this.#turns.next(name);
    if (row) return row;
    throw this.#draft.error(`this name is not among the ${rows.length} rows that NTAX promises`, name);
  }
}

/** Reads `key=value` pairs and lone keys. */
function readSettings(words: string[], settings: Map<string, string>): void {
  for (let at = 1; at < words.length; at++) {
    const key = words[at].toLowerCase();
    settings.set(key, words[at + 1] === '=' ? words[at += 2] ?? '' : 'yes');
  }
}

export function createNexusParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('nexus', options);
  const tokenize = createTokenizer();
  const settings = new Map<string, string>();
  let command: string[] = [];
  let block: string | undefined;
  let matrix: Matrix | undefined;
  let alignment: Alignment | undefined;

  function endCommand(): void {
    const name = command[0]?.toLowerCase();
    if (name === 'begin') block = command[1]?.toLowerCase();
    else if (/^(dimensions|format)$/.test(name) && /^(taxa|data|characters)$/.test(block ?? '')) {
      readSettings(command, settings);
    }
    command = [];
  }

  return {
    line(line, lineNumber) {
      draft.line = lineNumber;
      const words: string[] = [];
      for (const { text, quoted } of tokenize(line)) {
        if (block === undefined) {
          if (!/^#NEXUS/i.test(text)) throw draft.error('expected "#NEXUS", which starts the file');
          block = '';
        } else if (text === ';' && !quoted) {
          matrix?.read(words.splice(0));
          alignment ??= matrix?.finish();
          matrix = undefined;
          endCommand();
        } else if (matrix) {
          words.push(text);
        } else if (command.length === 0 && /^matrix$/i.test(text) && (block === 'data' || block === 'characters')) {
          if (alignment) draft.note('only the first matrix was read');
          else matrix = new Matrix(draft, settings);
          command.push(text);
        } else if (command.length < COMMAND_WORDS) {
          command.push(text);
        }
      }
      matrix?.read(words);
      return undefined;
    },
    end() {
      if (matrix) throw draft.error('the matrix has no closing ";"; the file may be cut short');
      if (block !== undefined && !alignment) throw draft.error('this NEXUS file has no DATA or CHARACTERS matrix');
      return alignment;
    },
  };
}

export function createNexusWriter({ rows, columns, alphabet }: Outline): AlignmentWriter {
  return {
    row({ name, text }) {
      const label = /^[\w.]+$/.test(name) ? name : `'${printable(name).replaceAll('\'', '\'\'')}'`;
      return [`${alignLeft(label, rows.nameWidth + 2)} ${text.replace(GAPS, '-').replace(/[^A-Za-z*-]/g, '?')}\n`];
    },
    frame() {
      const format = `format datatype=${alphabet === 'amino' ? 'protein' : 'dna'} missing=? gap=-;`;
      return [`#NEXUS\nbegin data;\ndimensions ntax=${rows.count} nchar=${columns};\n${format}\nmatrix\n`, ';\nend;\n'];
    },
  };
}
