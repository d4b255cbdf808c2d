// Damages an alignment in every format and variant, and checks that it is read as a rectangle or refused.
import { readAlignments } from 'hmmstream';
import { ALIGNMENT_FILES } from '../helpers/alignment-specimens.js';
import { testMutations, through } from '../helpers/mutation.js';

const TOKENS = [
  '\n#=GS one WT ', '\n#=GR one SS ', '\n#=GC RF ', '\n#=GF GA ', '\n#=GF SQ ', '\n#=SQ one 1 - - 0..0::0 ', '\n#=RF ',
  '\n#=SS ', '\none ', '\n\n', ' Len: ', '[', ']', '\'', '{', '(', '=', ' matrix ', '~', 'o', '   ',
];

function isRectangle({ rows, markup }) {
  const lines = [markup, ...rows.map((row) => row.markup)].flatMap((tagged) => Object.values(tagged ?? {}));
  return [...rows.map(({ text }) => text), ...lines]
    .every((text) => text.length === rows[0].text.length && /^[ -~]+$/.test(text));
}

const reader = (format) => async (bytes, random) => {
  const options = { format: random() < 0.7 ? format : undefined, engine: random() < 0.5 ? 'hmmer2' : 'hmmer3' };
  const alignments = await through(bytes, random, readAlignments(options));
  return alignments.length > 0 && alignments.every((alignment) => alignment.rows.length > 0 && isRectangle(alignment));
};

testMutations(ALIGNMENT_FILES.map(([what, format, file]) => [what, file, reader(format)]), TOKENS);
