// Easel's esl-reformat: rewrites sequences or alignments in another format.
import type { Duplex, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Alignment, AlignmentFormat } from '../../../lib/alignment/alignment.js';
import { withoutGapColumns } from '../../../lib/alignment/gap-columns.js';
import { inFile } from '../../../lib/base/errors.js';
import { hmmer3FastaRecord } from '../../../lib/formats/alignment/a2m.js';
import { isAlignmentFormat } from '../../../lib/formats/detect.js';
import { substituting, type Substitution, SUBSTITUTIONS } from '../../../lib/sequences/editing.js';
import { formatAlignments } from '../../../transforms/alignments/format-alignments.js';
import { readAlignmentsAsHmmer3 } from '../../../transforms/alignments/read-alignments.js';
import { createStage } from '../../../transforms/core/stage.js';
import { readVerbatim, type VerbatimSequence } from '../../../transforms/sequences/read-verbatim.js';
import { hmmer3AlignmentFormat } from '../../files/alignment-files.js';
import { inputName } from '../../files/input.js';
import { withOutput } from '../../files/output.js';
import { hmmer3Format, readFile } from '../../files/sources.js';
import type { FlagsOf } from '../../flags/command.js';
import { type Flag, outputFile, text, toggle, usageError } from '../../flags/flags.js';
import { warn } from '../../process/messages.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';

/** In the order in which they apply. */
const LETTER_FLAGS = {
  '-l': 'lowerCase', '-u': 'upperCase', '-r': 'toRna', '-d': 'toDna', '-n': 'ambiguousToN', '-x': 'xToN',
} as const;
const GAP_FLAGS = { excludes: ['--mingap', '--nogap', '--gapsym'] };

const REPLACEMENT: Flag<Substitution> = {
  help: 'abc:xyz turns a into x, b into y and c into z',
  placeholder: 's',
  parse(value) {
    const half = (value.length - 1) / 2;
    if (value[half] === ':' && /^[ -~]*$/.test(value)) return [value.slice(0, half), value.slice(half + 1)];
    throw new RangeError('two equally long runs of characters around a colon');
  },
};

const GAP_SYMBOL: Flag<Substitution> = {
  help: 'write every gap as this character',
  placeholder: 'c',
  parse(value) {
    if (/^[ -~]$/.test(value)) return ['-._', value.repeat(3)];
    throw new RangeError('one character');
  },
};

const GROUPS = {
  Files: {
    '-o': outputFile('write to this file'),
    '--informat': text('s', 'format of the input; by default its content decides'),
    '--ignore': text('s', 'leave these characters out of unaligned input'),
    '--acceptx': text('s', 'read these characters of unaligned input as X'),
    '--small': toggle('accepted, and changes nothing'),
  },
  Residues: {
    '-l': option(toggle('lower case'), { excludes: ['-u'] }),
    '-u': toggle('upper case'),
    '-r': option(toggle('RNA: T becomes U'), { excludes: ['-d'] }),
    '-d': toggle('DNA: U becomes T'),
    '-n': option(toggle('ambiguous bases become N'), { excludes: ['-x'] }),
    '-x': toggle('X becomes N'),
    '--replace': REPLACEMENT,
    '--rename': text('s', 'name the sequences s.1, s.2, ...'),
  },
  Gaps: {
    '--mingap': option(toggle('drop the columns that hold only gaps'), GAP_FLAGS),
    '--keeprf': option(toggle('but keep those that the RF line marks'), { needs: '--mingap' }),
    '--nogap': option(toggle('drop the columns that hold any gap'), GAP_FLAGS),
    '--gapsym': option(GAP_SYMBOL, GAP_FLAGS),
  },
};

type Flags = FlagsOf<typeof GROUPS>;

function outputFormat(name: string): AlignmentFormat | 'fasta' {
  try {
    return /^fasta$/i.test(name) ? 'fasta' : hmmer3AlignmentFormat('').parse(name);
  } catch (error) {
    throw usageError(`"${name}" cannot be written; give fasta, or ${(error as Error).message}`);
  }
}

interface Editor {
  edit(text: string): string;
  rename(name: string, index: number): string;
}

function editorOf(flags: Flags, gaps: Substitution[] = []): Editor {
  const letters = Object.entries(LETTER_FLAGS).filter(([flag]) => flags.has(flag as keyof typeof LETTER_FLAGS));
  const prefix = flags.get('--rename');
  return {
    edit: substituting([...flags.all('--replace'), ...gaps, ...letters.map(([, name]) => SUBSTITUTIONS[name])]),
    rename: (name, index) => (prefix === undefined ? name : `${prefix}.${index + 1}`),
  };
}

function toFasta(path: string, flags: Flags): [Readable, ...Duplex[]] {
  const [file, format] = [inputName(path), hmmer3Format(flags.get('--informat'))];
  const leniency = { ignored: flags.get('--ignore'), unknown: flags.get('--acceptx') };
  const { edit, rename } = editorOf(flags);
  let count = 0;
  return [readFile(path, () => readVerbatim({ file, format, ...leniency })), createStage<VerbatimSequence, Uint8Array>({
    bytesOut: true,
    transform: (sequence) => [hmmer3FastaRecord(
      { ...sequence.header, name: rename(sequence.header.name, count++), residues: edit(sequence.residues()) })],
  })];
}

function toAlignments(path: string, flags: Flags, output: AlignmentFormat): [Readable, ...Duplex[]] {
  const [file, format] = [inputName(path), hmmer3Format(flags.get('--informat'))];
  if (format && !isAlignmentFormat(format)) throw usageError(`${format} is not aligned, so it cannot become ${output}`);
  const { edit, rename } = editorOf(flags, flags.all('--gapsym'));
  const rule = flags.has('--mingap') ? 'every' : flags.has('--nogap') ? 'some' : undefined;
  const editing = createStage<Alignment, Alignment>({
    queue: 1,
    transform(source) {
      const alignment = rule ? withoutGapColumns(source, rule, flags.has('--keeprf')) : source;
      const rows = alignment.rows.map((row, at) => ({ ...row, name: rename(row.name, at), text: edit(row.text) }));
      return [{ ...alignment, rows }];
    },
  });
  const alignments = readFile(path, () => readAlignmentsAsHmmer3({ file, format, onWarning: warn }));
  return [alignments, editing, formatAlignments({ engine: 'hmmer3', format: output })];
}

export const command = defineProgram({
  name: 'esl-reformat',
  purpose: 'convert between sequence file formats',
  operands: ['<fasta, stockholm, pfam, afa, a2m, psiblast, clustal, selex, phylip or phylips>', '<file>'],
  example: 'afa family.sto',
  groups: GROUPS,
  check(flags) {
    outputFormat(flags.operands[0]);
    hmmer3Format(flags.get('--informat'));
  },
  async run(flags) {
    const [format, path] = [outputFormat(flags.operands[0]), flags.operands[1]];
    const stages = format === 'fasta' ? toFasta(path, flags) : toAlignments(path, flags, format);
    await withOutput(flags.get('-o'), (sink) => pipeline([...stages, sink]).catch((error: unknown) => {
      throw inFile(error, inputName(path));
    }));
  },
});
