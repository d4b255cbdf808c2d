// The format of Clustal W, which MUSCLE, MAFFT and T-Coffee also write.
import type { Alignment } from '../../alignment/alignment.js';
import { alignRight } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, splitWord, withoutSpace } from './draft.js';
import { type AlignmentWriter, blockEnds, blockLines, type Outline, rowLabel } from './writer.js';

const TITLE = /^\s*CLUSTAL|multiple sequence alignment/;
const CONSERVATION = /^[\s.*:]*$/;
const RESIDUE_COUNT = /\s\d+$/;

export function createClustalParser(): LineParser<Alignment> {
  const draft = new AlignmentDraft('clustal');
  let started = false;
  return {
    line(line, lineNumber) {
      draft.line = lineNumber;
      if (CONSERVATION.test(line)) return undefined;
      if (started) {
        const [name, text] = splitWord(line);
        if (!text) throw draft.error('expected a name and then aligned residues', name);
        draft.extend(draft.findOrAdd(name), withoutSpace(text.replace(RESIDUE_COUNT, '')));
      } else if (!/^[#%]/.test(line)) {
        if (!TITLE.test(line)) throw draft.error('expected the "CLUSTAL" line that starts an alignment');
        started = true;
      }
      return undefined;
    },
    end: () => (started ? draft.finish() : undefined),
  };
}

export function createClustalWriter({ rows, columns }: Outline): AlignmentWriter {
  return {
    row({ name, text }) {
      const label = CONSERVATION.test(name) ? `_${rowLabel(name).slice(1)}` : rowLabel(name);
      return blockLines([[`${alignRight(label, rows.nameWidth)} `, text]]);
    },
    frame: () => ['CLUSTAL W(1.5) multiple sequence alignment\n\n', ...blockEnds(columns)],
  };
}
