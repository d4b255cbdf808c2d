// The benchmark's databases and models, made on first use from the data in Debian's packages.
import {
  appendFileSync, existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { readAlignments, readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { Random } from '#lib/statistics/random';
import { debianLibrary, MODEL_FOLDERS } from '../test/helpers/debian-models.js';
import { hmmstream, run } from './measure.js';

const DATABASE = '/usr/share/doc/mmseqs2/example-data/DB.fasta.gz';
const HMMER2 = '/usr/share/doc/hmmer2/examples/tutorial';
const HMMER3 = '/usr/share/doc/hmmer/examples';

const ALIGNMENTS = {
  globin: `${HMMER2}/globins50.msf`,
  rrm: `${HMMER2}/rrm.sto`,
  fn3: `${HMMER2}/fn3.sto`,
  pkinase: `${HMMER2}/pkinase.sto`,
  Caudal_act: `${HMMER3}/testsuite/Caudal_act.sto.gz`,
  LuxC: `${HMMER3}/testsuite/LuxC.sto.gz`,
  Patched: `${HMMER3}/testsuite/Patched.sto.gz`,
  SMC_N: `${HMMER3}/testsuite/SMC_N.sto.gz`,
  XYPPX: `${HMMER3}/testsuite/XYPPX.sto`,
  RRM_1: `${HMMER3}/testsuite/RRM_1.sto.gz`,
  MADE1: `${HMMER3}/tutorial/MADE1.sto`,
};

export const PACKAGES = 'hmmer2 hmmer hmmer-examples mmseqs2-examples spades time';
export const missingFiles = () =>
  [DATABASE, '/usr/bin/hmmsearch', '/usr/bin/time', ...MODEL_FOLDERS, ...Object.values(ALIGNMENTS)]
    .filter((path) => !existsSync(path));

export const MAIN_MODELS = ['globin', 'rrm', 'fn3', 'pkinase'];
/** These played no part in choosing the prefilter's settings. */
export const HELD_OUT_MODELS = ['Caudal_act', 'LuxC', 'Patched', 'SMC_N', 'XYPPX', 'RRM_1'];
export const COPIES = 20;
export const GIGABYTE_COPIES = 88;
const LONG_ALIGNMENTS = ['pkinase', 'LuxC', 'Patched', 'SMC_N'];

const fasta = (sequences) => sequences.map(({ name, residues }) => `>${name}\n${residues}\n`).join('');

/** Each method returns the name of a file in `folder`. */
export class Inputs {
  static async open(folder, libraryFile) {
    const text = gunzipSync(readFileSync(DATABASE));
    const proteins = (await collect(feed(text), readSequences())).flatMap(unpackBatch);
    const alignments = {};
    for (const name of [...MAIN_MODELS, ...HELD_OUT_MODELS]) {
      [alignments[name]] = await collect(feed(readFileSync(ALIGNMENTS[name])), readAlignments());
    }
    return Object.assign(new Inputs(), { folder, text, proteins, alignments, libraryFile });
  }

  get residueCount() {
    return this.proteins.reduce((total, { residues }) => total + residues.length, 0);
  }

  path(file) {
    return join(this.folder, file);
  }

  nodeCount(file) {
    const lengths = readFileSync(this.path(file), 'utf8').match(/(?<=^LENG +)\d+/gm);
    return lengths.reduce((total, length) => total + Number(length), 0);
  }

  database(copies = COPIES) {
    return this.#write(`db${copies}.fa`, Array.from({ length: copies }, () => this.text));
  }

  gzippedDatabase(copies = COPIES) {
    return this.#make(`db${copies}.fa.gz`, (path) => {
      const member = gzipSync(this.text);
      for (let copy = 0; copy < copies; copy++) appendFileSync(path, member);
    });
  }

  someProteins(count) {
    return this.#write(`first${count}.fa`, [fasta(this.proteins.slice(0, count))]);
  }

  /** A file for each protein. */
  singleProteins() {
    mkdirSync(this.path('one'), { recursive: true });
    return this.proteins.map((protein, at) => this.#write(`one/${at}.fa`, [fasta([protein])]));
  }

  /** The first row of a family's alignment. */
  member(name) {
    const residues = this.alignments[name].rows[0].text.replace(/[^a-z]/gi, '');
    return this.#write(`${name}.fa`, [fasta([{ name, residues }])]);
  }

  /** From the middles of equal parts of the database. */
  spacedProteins(count) {
    const { proteins } = this;
    const chosen = Array.from({ length: count }, (_, at) => proteins[Math.floor((at + 0.5) * proteins.length / count)]);
    return this.#write(`spaced${count}.fa`, [fasta(chosen)]);
  }

  /** Most of fn3's consensus, so many times that it makes one huge region for HMMER 3. */
  tandemRepeat(units) {
    return this.#make(`repeat${units}.fa`, (path) => {
      const [unit] = run(this.folder, ['hmmemit', '-c', this.hmmer3Model('fn3')]).split(/^>.*\n/m).slice(1);
      writeFileSync(path, `>repeat\n${`${unit.replaceAll('\n', '').slice(4, -4)}\n`.repeat(units)}`);
    });
  }

  /** The user's library, or else Debian's models that have gathering cutoffs. */
  realLibrary() {
    if (!this.libraryFile) return this.#write('debian.hmm', [debianLibrary({ withCutoffs: true })]);
    const bytes = readFileSync(this.libraryFile);
    const isGzipped = this.libraryFile.endsWith('.gz');
    return this.#write(`own-${basename(this.libraryFile, '.gz')}`, [isGzipped ? gunzipSync(bytes) : bytes]);
  }

  /** The real library over and over, under new names. */
  largeLibrary(count) {
    const real = this.realLibrary();
    const models = readFileSync(this.path(real), 'latin1').replace(/^ACC .*\r?\n/gm, '').split(/(?=^HMMER3)/m);
    return this.#make(`${count}-${real}`, (path) => {
      const renamed = (at) => models[at % models.length].replace(/^NAME +\S+/m, `$&.${at}`);
      for (let at = 0; at < count; at++) appendFileSync(path, renamed(at));
    });
  }

  /** The same under another name, pressed by HMMER 3. */
  pressedLibrary(count) {
    const name = `pressed-${this.largeLibrary(count)}`;
    if (existsSync(this.path(`${name}.h3p`))) return name;
    linkSync(this.path(this.largeLibrary(count)), this.path(name));
    run(this.folder, ['hmmpress', '-f', name]);
    return name;
  }

  /** A model of HMMER 3, and sequences that it has emitted. */
  sampledFamily(name, count) {
    const model = this.hmmer3Model(name);
    const emit = (path) => run(this.folder, ['hmmemit', '--seed', 1, '-N', count, '-o', path, model]);
    return [model, this.#make(`${name}${count}.fa`, emit)];
  }

  /** The protein alignments over and over, under new names. */
  manyAlignments(count) {
    const sources = Object.values(this.alignments);
    return this.#write(`alignments${count}.sto`, Array.from({ length: count }, (_, index) => {
      const lines = sources[index % sources.length].rows.map(({ text }, number) =>
        `row${number} ${text.replace(/[^a-z]/gi, '-')}\n`);
      return `# STOCKHOLM 1.0\n#=GF ID family${index}\n${lines.join('')}//\n`;
    }));
  }

  /** As long as the largest titin, joined from the database's proteins. */
  giantProtein() {
    const residues = this.proteins.slice(0, 200).map((protein) => protein.residues).join('').slice(0, 36_000);
    return this.#write('giant.fa', [fasta([{ name: 'giant', residues }])]);
  }

  shuffledProteins() {
    const random = new Random(1);
    const shuffled = this.proteins.map(({ name, residues }) => {
      const letters = [...residues];
      for (let last = letters.length - 1; last > 0; last--) {
        const other = Math.floor(random.uniform() * (last + 1));
        [letters[last], letters[other]] = [letters[other], letters[last]];
      }
      return { name, residues: letters.join('') };
    });
    return this.#write('shuffled.fa', [fasta(shuffled)]);
  }

  /** Random bases on one line, with a sampled MADE1 element after each million. */
  chromosome(megabases) {
    const model = this.model('MADE1', '--fast');
    return this.#make(`chromosome${megabases}.fa`, (path) => {
      const random = new Random(1);
      const sampled = run(this.folder, hmmstream('emit', '-q', '--seed', 1, '-n', megabases, model));
      appendFileSync(path, '>chromosome\n');
      for (const element of sampled.split(/^>.*\n/m).slice(1)) {
        const bases = Buffer.alloc(1e6).map(() => 'ACGT'.charCodeAt(Math.floor(4 * random.uniform())));
        appendFileSync(path, bases + element.replaceAll('\n', ''));
      }
    });
  }

  model(name, ...flags) {
    return this.#build(`${name}${flags.join('')}.hmm`, () => ALIGNMENTS[name], flags);
  }

  /** A model of an alignment's first two rows, and the other rows as sequences: distant members of its family. */
  splitFamily(name) {
    const rows = this.alignments[name].rows.map(({ text }, index) =>
      ({ name: `row${index}`, residues: text.replace(/[^a-z]/gi, '-') }));
    const seed = () => this.#write(`${name}.seed.afa`, [fasta(rows.slice(0, 2))]);
    const others = fasta(rows.slice(2)).replaceAll('-', '');
    return [this.#build(`${name}.seed.hmm`, seed, ['--amino']), this.#write(`${name}.others.fa`, [others])];
  }

  hmmer3Model(name) {
    return this.#make(`${name}.hmmer3.hmm`, (path) => {
      const plain = this.#make(`${name}.sto`, (resaved) =>
        run(this.folder, hmmstream('build', '-o', resaved, '-', ALIGNMENTS[name])));
      run(this.folder, ['hmmbuild', '-n', name, path, plain]);
    });
  }

  /** One model of each length, from stretches of the match columns of four long alignments. */
  library(file, lengths) {
    const alignments = LONG_ALIGNMENTS.map((name) => matchColumns(this.alignments[name]));
    return this.#build(file, () => this.#write(`${file}.sto`, lengths.map((length, index) => {
      const sources = alignments.filter((rows) => 2 * rows[0].length >= length);
      const rows = sources[index % sources.length];
      const start = index * 37 % Math.max(rows[0].length - length, 1);
      const lines = rows.map((row, number) => `row${number} ${(row + row).slice(start, start + length)}\n`);
      return `# STOCKHOLM 1.0\n#=GF ID part${index}\n${lines.join('')}#=GC RF ${'x'.repeat(length)}\n//\n`;
    })), ['--hand']);
  }

  /** Lengths spread evenly over 60 to 280 nodes, 170 on average. */
  mixedLibrary(count) {
    const lengths = Array.from({ length: count }, (_, index) => 60 + Math.round(220 * index / (count - 1)));
    return this.library(`library${count}.hmm`, lengths);
  }

  /** Copies of one model, each under a name of its own. */
  repeatedLibrary(count, length) {
    const model = readFileSync(this.path(this.library(`nodes${length}.hmm`, [length])), 'utf8');
    return this.#make(`repeated${count}.hmm`, (path) => {
      for (let index = 0; index < count; index++) appendFileSync(path, model.replace('part0', `copy${index}`));
    });
  }

  #build(file, alignment, flags) {
    return this.#make(file, (path) => {
      run(this.folder, hmmstream('build', ...flags, path, alignment()));
      run(this.folder, hmmstream('calibrate', '--seed', 1, path));
    });
  }

  #write(file, pieces) {
    return this.#make(file, (path) => {
      writeFileSync(path, '');
      for (const piece of pieces) appendFileSync(path, piece);
    });
  }

  #make(file, write) {
    if (existsSync(this.path(file))) return file;
    const draft = this.path(`${file}.draft`);
    rmSync(draft, { force: true });
    write(draft);
    renameSync(draft, this.path(file));
    return file;
  }
}

/** The rows of an alignment, cut down to the columns that most rows fill. */
function matchColumns({ rows }) {
  const isFilled = (column) => rows.filter(({ text }) => /[a-z]/i.test(text[column])).length > rows.length / 2;
  const columns = Array.from(rows[0].text, (_, column) => column).filter(isFilled);
  return rows.map(({ text }) => columns.map((column) => text[column]).join(''));
}
