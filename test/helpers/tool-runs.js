// Command lines for HMMER 3's and Easel's small programs, with the files that they read. A run's outcome is what it
// prints and then what it writes, less the lines that name the writer.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { fixture } from './files.js';

const lines = (...texts) => texts.map((text) => `${text}\n`).join('');

const DNA = lines(
  '>one first of three', 'ACGTTGCAacgtRYKM', 'GGATCCNNAAGCTTuu', 'TTAGG', '>two', 'AACCGGTTAACCGGTA', 'C', '>empty',
);

export const TOOL_FILES = {
  'models.hmm': fixture('globin-parts-hmmer3.hmm'),
  'models.bin': fixture('globin-parts.h3m'),
  'swissprot.dat': fixture('swissprot.dat'),
  'globins.afa': fixture('globins.afa'),
  'dna.fa': DNA,
  'dna.fa.gz': gzipSync(DNA),
  keys: lines('# wanted', 'two', 'one and more'),
  parts: lines('a 15 34 one', 'b 17 2 two', 'c 30 0 one'),
  'marked.sto': lines(
    '# STOCKHOLM 1.0', '#  a comment', '#=GF GA 25.0', '#=GF CC free text', '#=GS a DR x', '#=GS b DE the second',
    'a AC-G.uTGCA~', '#=GR a XX 12345678901', '#=GR a PP 12345678901', 'b aC_G-TTG-A~', '#=GR b YY 12345678901',
    '#=GR b XX 12345678901', '#=GC other abcdefghijk', '#=GC RF xx.xxxxxxx.', '#=GC SS_cons <<.....>>..', '//',
  ),
};

/** Each group's commands run in turn, in one folder. */
export const TOOL_RUNS = {
  hmmemit: [
    '--seed 5 -N 3 models.hmm', '--seed 6 -N 9 -a models.hmm', '--seed 7 -N 5 -p -L 20 models.hmm',
    '--seed 8 -N 40 -p --uniglocal -L 2 models.hmm', '-c -o out models.hmm', '-C --minl 0.3 --minu 0.5 models.hmm',
  ],
  hmmconvert: ['-2 models.bin', '--outfmt 3/a models.bin', '--outfmt 3/e models.bin', '-b --outfmt 3/a models.bin'],
  hmmlogo: ['models.bin', '--height_relent_abovebg --no_indel models.bin', '--height_score models.bin'],
  alimask: [
    '--dna --alirange 1-2,7..8 marked.sto out', '--modelrange 3-90 --wblosum globins.afa out',
    '--model2ali 1-10,90-99 globins.afa', '--ali2model 1-30 --symfrac 0.8 globins.afa',
  ],
  'esl-sfetch': [
    '--index dna.fa', 'dna.fa one', '-r -n other -o out dna.fa one', '-c 33..15 dna.fa one', '-f dna.fa keys',
    '-f dna.fa.gz keys', '-Cf dna.fa parts', '--index swissprot.dat',
  ],
  'esl-reformat': [
    'stockholm marked.sto', '--mingap --keeprf -u pfam marked.sto', '--nogap --rename s selex marked.sto',
    '--gapsym . --replace AC:CA -r afa marked.sto', 'fasta marked.sto', '-l fasta swissprot.dat',
    '-d -n fasta dna.fa.gz',
  ],
};

export const subcommandOf = (program) => program.replace(/^hmm(emit|convert)$/, '$&3');

/** `run` takes the words, and gives standard output as Latin-1. */
export function outcomeOf(folder, line, run) {
  const written = join(folder, line.startsWith('--index') ? `${line.split(' ')[1]}.ssi` : 'out');
  rmSync(written, { force: true });
  const printed = run(line.split(' ')).replace(/^(# |HMMER3\/. ).*\n/gm, (text) => (/^# STO/.test(text) ? text : ''));
  return printed + (existsSync(written) ? readFileSync(written, 'latin1') : '');
}
