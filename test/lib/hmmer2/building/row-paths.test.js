import test from 'ava';
import { literalPath, trainingPath } from '#lib/hmmer2/building/row-paths';

const COLUMNS = [1, 4, 7];
const brief = ({ sequenceFrom, sequenceTo, modelFrom, modelTo, states }) =>
  `residues ${sequenceFrom}-${sequenceTo}, nodes ${modelFrom}-${modelTo}, ${states}`;

// The match columns are those in upper case or with "-".
const FRAGMENTS = [
  ['flanks and an insert', 'aAaaA..Aa', 'residues 2-6, nodes 1-3, MIIMM'],
  ['an inner delete', '.A..-..A.', 'residues 1-2, nodes 1-3, MDM'],
  ['outer deletes', 'a-..A..-.', 'residues 2-2, nodes 2-2, M'],
  ['an insert after a delete', '.A..-aaA.', 'residues 1-4, nodes 1-3, MMIM'],
  ['an insert before a delete', '.Aaa-..A.', 'residues 1-4, nodes 1-3, MIMM'],
  ['an insert at the start', '.-a.A..A.', 'residues 1-3, nodes 1-3, MMM'],
  ['one residue at the start, before a delete', '.-a.-..A.', 'residues 1-2, nodes 2-3, MM'],
  ['an insert at the end', '.A..Aaa-.', 'residues 1-4, nodes 1-3, MMIM'],
  ['only flanks', 'a-..-..-a', 'residues 1-1, nodes 1-1, M'],
  ['only a trailing flank', '.-..-..-a', 'residues 1-1, nodes 3-3, M'],
];

for (const [what, text, expected] of FRAGMENTS) {
  test(`a fragment with ${what}`, (t) => t.is(brief(trainingPath(text, COLUMNS, true)), expected));
}

test('a whole sequence keeps its outer deletes', (t) => {
  t.is(brief(trainingPath('a-..A..-.', COLUMNS, false)), 'residues 2-2, nodes 1-3, DMD');
});

test('a literal path repairs nothing, and deletes the nodes that have no column', (t) => {
  t.is(brief(literalPath('.A..-aaA.', COLUMNS)), 'residues 1-4, nodes 1-3, MDIIM');
  t.is(brief(literalPath('aAAaAa', [-1, 1, -1, 2, 4, -1])), 'residues 2-5, nodes 1-6, DMDMIMD');
});
