// One family as aligners and converters write it (Debian: mafft, muscle, clustalo, clustalw, kalign, emboss).
// Each program's formats must give the model that its aligned FASTA gives.
import { execFileSync } from 'node:child_process';
import test from 'ava';
import { fixture } from '../helpers/files.js';
import { workspace } from '../helpers/library.js';
import { build, parseAlignments } from '../helpers/alignments.js';

const ROWS = 6;

/** The names are so long that several formats cut them to one and the same, and each has a description. */
function family(file) {
  const records = String(fixture(file)).split('>').slice(1, ROWS + 1);
  return records.map((record, index) => record.replace(/.*/, `>Examplebacter_species_${index} a globin`)).join('');
}

const FILES = { in: family('globins.fa'), aligned: family('globins.afa') };

/** For each program, the words that write `out`, or standard output, in a format; aligned FASTA is the first. */
const PROGRAMS = {
  mafft: [
    (format) => `--quiet ${format} in`,
    ['--inputorder', '--clustalout', '--phylipout', '--phylipout --namelength 30'],
  ],
  muscle: [() => '-threads 1 -align in -output out', ['afa']],
  clustalo: [
    (format) => `--threads 1 -i in --outfmt=${format}`,
    ['fasta', 'clustal', 'clustal --resno --wrap 40', 'msf', 'phylip', 'selex', 'stockholm', 'vienna'],
  ],
  clustalw: [
    (format) => `-infile=in -outfile=out -output=${format}`,
    ['fasta', 'clustal', 'clustal -seqnos=on', 'gcg', 'phylip', 'pir', 'nexus'],
  ],
  kalign: [(format) => `-i in -o out -f ${format}`, ['fasta', 'clu', 'msf']],
  seqret: [
    (format) => `-auto aligned -outseq out -osformat ${format}`,
    ['fasta', 'ncbi', 'clustal', 'msf', 'selex', 'phylip', 'phylipnon', 'nexus', 'nexusnon', 'pir'],
  ],
};

/** Takes the rows out of the text without any reader of ours. */
function modelOfFasta(text) {
  return build(text.split('>').slice(1).map((record) => record.replace(/.*/, '').replace(/\s/g, ''))).model;
}

const numbersOf = ({ sequenceCount, map, match, insert, transitions }) =>
  ({ sequenceCount, map, match, insert, transitions });

for (const [program, [wordsFor, formats]] of Object.entries(PROGRAMS)) {
  test.serial(`every format of ${program} gives the same model`, async (t) => {
    const { folder, read } = workspace(t, FILES);
    const texts = formats.map((format) => {
      const words = wordsFor(format);
      const printed = execFileSync(program, words.split(' '), { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] });
      return String(/[ =]out\b/.test(words) ? read('out') : printed);
    });
    const expected = numbersOf(modelOfFasta(texts[0]));
    t.is(expected.sequenceCount, ROWS);
    for (const [index, text] of texts.entries()) {
      const [alignment] = await parseAlignments(text);
      t.deepEqual(numbersOf(build(alignment).model), expected, formats[index]);
    }
  });
}
