// hmmalign3 against HMMER 3's hmmalign, on random training alignments (Debian: hmmer).
import { execFileSync } from 'node:child_process';
import test from 'ava';
import { workspace } from '../helpers/library.js';
import { uniform } from '../helpers/random-models.js';
import { splitMatches } from '../helpers/split-matches.js';

const RESIDUES = 'ACDEFGHIKLMNPQRSTVWYBX';
const FORMATS = ['stockholm', 'pfam', 'afa', 'a2m', 'psiblast', 'clustal', 'selex', 'phylip', 'phylips'];

/** Rows with gaps, inserts and missing ends under an RF and an MM line, and their residues as sequences. */
function randomFiles(random) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const marks = Array.from({ length: 30 + Math.floor(random() * 200) }, () => pick('xx.'));
  const consensus = marks.map(() => pick(RESIDUES));
  const rows = Array.from({ length: 12 }, () => {
    const [start, end] = [pick([0, 0, 1, 5]), marks.length - pick([0, 0, 1, 5])];
    return consensus.map((residue, column) => {
      if (column < start || column >= end) return '~';
      return marks[column] === 'x' ? pick([residue, residue, residue, pick(RESIDUES), '-']) : pick([residue, '.', '.']);
    }).join('');
  });
  const annotation = `#=GC RF ${marks.join('')}\n#=GC MM ${marks.map(() => pick('.........m')).join('')}\n`;
  return {
    'in.sto': `# STOCKHOLM 1.0\n${rows.map((row, index) => `row${index} ${row}\n`).join('')}${annotation}//\n`,
    'in.fa': rows.slice(8).map((row, index) => `>seq${index} of a row\n${row.replace(/\W/g, '')}\n`).join(''),
  };
}

FORMATS.forEach((format, seed) => test.serial(`${format} with --mapali is the same text`, async (t) => {
  const { folder, run } = workspace(t, randomFiles(uniform(seed + 1)));
  const peer = (program, words) => execFileSync(program, words.split(' '), { cwd: folder, encoding: 'utf8' });
  peer('hmmbuild', '--cpu 0 --hand --amino m.hmm in.sto');
  for (const trim of ['', '--trim ']) {
    const words = `${trim}--outformat ${format} --mapali in.sto m.hmm in.fa`;
    t.is((await run(`hmmalign3 ${words}`)).stdout, peer('hmmalign', words));
  }
}));

for (const [alphabet, nodes] of [['amino', 600], ['dna', 1000]]) {
  test.serial(`${alphabet} matches that need logarithms give the same text`, async (t) => {
    const { folder, run } = workspace(t, splitMatches(alphabet, nodes));
    const peer = (program, words) => execFileSync(program, words.split(' '), { cwd: folder, encoding: 'utf8' });
    peer('hmmbuild', `--cpu 0 --${alphabet} m.hmm family.fa`);
    t.is((await run('hmmalign3 m.hmm split.fa')).stdout, peer('hmmalign', 'm.hmm split.fa'));
  });
}
