// HMMER 3's alimask: marks columns of an alignment for hmmbuild to mask, or maps between columns and nodes.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Alignment, columnCount } from '../../../lib/alignment/alignment.js';
import { chooseAlphabet } from '../../../lib/hmmer3/building/guess-alphabet.js';
import { asBuilt, checkRanges, type Range, withMask } from '../../../lib/hmmer3/building/masking.js';
import { buildSettings } from '../../../lib/hmmer3/building/options.js';
import { inAlignment } from '../../../lib/training/errors.js';
import { formatAlignments } from '../../../transforms/alignments/format-alignments.js';
import { readAlignmentsAsHmmer3 } from '../../../transforms/alignments/read-alignments.js';
import { firstRecord } from '../../../transforms/io/read-from.js';
import { hmmer3AlignmentFormat } from '../../files/alignment-files.js';
import { inputName } from '../../files/input.js';
import { STANDARD_STREAM, withOutput } from '../../files/output.js';
import { withSideFile } from '../../files/screen.js';
import { readFile } from '../../files/sources.js';
import type { FlagsOf } from '../../flags/command.js';
import { type Flag, text, toggle, usageError } from '../../flags/flags.js';
import { warn } from '../../process/messages.js';
import { ALPHABET_OPTIONS, ALIGNMENT_WEIGHT_OPTIONS, COLUMN_OPTIONS, columnChoiceOf } from '../build-options.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';
import { SEED_OPTION } from '../search-options.js';

const VALUE_COLUMN = 37;
const TASKS = ['--modelrange', '--alirange', '--model2ali', '--ali2model'] as const;

function parseRanges(list: string): Range[] {
  return list.split(',').map((range) => {
    const [, from, to] = (/^\s*(\d+)\D+(\d+)\s*$/.exec(range) ?? []).map(Number);
    if (from >= 1 && to >= from) return [from, to];
    throw new RangeError('rising ranges from 1 on, such as 10-20,35-40');
  });
}

const ranges = (help: string, echo: string): Flag<Range[]> =>
  option({ help, placeholder: 's', parse: parseRanges }, { echo, excludes: TASKS });

const GROUPS = {
  'Ranges, such as 10-20,35-40': {
    '--alirange': ranges('mask these columns', 'alignment range'),
    '--modelrange': ranges('mask the columns of these nodes', 'model range'),
    '--model2ali': ranges('print the columns of these nodes', 'ali ranges for model range'),
    '--ali2model': ranges('print the nodes of these columns', 'model ranges for ali range'),
    '--appendmask': toggle('keep the mask that the alignment has'),
    '--apendmask': toggle('the same, as HMMER spells it'),
  },
  Files: {
    '-o': option(text('f', 'write the header to this file'), { echo: 'output directed to file' }),
    '--informat': hmmer3AlignmentFormat('alignment format; by default its content decides'),
    '--outformat': hmmer3AlignmentFormat('Stockholm (the default) or Pfam; most others cannot hold a mask'),
    ...ALPHABET_OPTIONS,
  },
  'Match columns': COLUMN_OPTIONS,
  'Relative weights': ALIGNMENT_WEIGHT_OPTIONS,
  Other: SEED_OPTION,
};

const span = ([from, to]: number[]): string => `${String(from).padStart(8)}..${String(to).padEnd(8)}`;

/** The masked alignment, or the table of coordinates. */
function carryOut(source: Alignment, flags: FlagsOf<typeof GROUPS>): Alignment | string {
  const task = flags.last(...TASKS) ?? '--alirange';
  const given = flags.get(task) ?? [];
  const options = columnChoiceOf(flags);
  const settings = buildSettings(options, chooseAlphabet(source, options.alphabet));
  const { alignment, nodes } = asBuilt(source, settings, task !== '--alirange');
  const columnsOf = ([from, to]: number[]): Range => [nodes[from - 1], nodes[to - 1]];
  const keepsOld = Boolean(flags.last('--appendmask', '--apendmask'));
  if (task === '--alirange') {
    checkRanges(given, columnCount(alignment), 'column');
    return withMask(alignment, given, keepsOld);
  }
  if (task === '--ali2model') {
    checkRanges(given, nodes[nodes.length - 1], 'match column');
    const rows = given.map((range) => range.map((column) => 1 + nodes.findIndex((own) => own >= column)))
      .map((range) => `   ${span(columnsOf(range))} -> ${span(range)}\n`);
    return `alignment coordinates     model coordinates\n${rows.join('')}`;
  }
  checkRanges(given, nodes.length, 'node');
  if (task === '--modelrange') return withMask(alignment, given.map(columnsOf), keepsOld);
  const rows = given.map((range) => `${span(range)} -> ${span(columnsOf(range))}\n`);
  return `model coordinates     alignment coordinates\n${rows.join('')}`;
}

export const command = defineProgram({
  name: 'alimask',
  purpose: 'appending modelmask line to a multiple sequence alignments',
  operands: ['<alignment>', '[masked alignment]'],
  example: '--modelrange 10-20 family.sto masked.sto',
  groups: GROUPS,
  check(flags) {
    if (!flags.last(...TASKS)) throw usageError(`give one of ${TASKS.join(', ')}`);
    if (flags.last('--alirange', '--modelrange') && flags.operands.length < 2) throw usageError('name a file to write');
  },
  async run(flags, program) {
    const [input, output] = flags.operands;
    const file = inputName(input);
    const source = await firstRecord<Alignment>(
      readFile(input, () => readAlignmentsAsHmmer3({ file, format: flags.get('--informat'), onWarning: warn })));
    let result: Alignment | string;
    try {
      result = carryOut(source, flags);
    } catch (error) {
      throw inAlignment(error, source, file);
    }
    const isTable = typeof result === 'string';
    const header = program.header(
      [['input alignment file', input], ['output alignment file', isTable ? undefined : output]], VALUE_COLUMN);
    const writing = isTable ? [] : [formatAlignments({ engine: 'hmmer3', format: flags.get('--outformat') })];
    await withSideFile(flags.get('-o') ?? STANDARD_STREAM, (say) =>
      withOutput(isTable ? STANDARD_STREAM : output, async (sink) => {
        await say?.([header]);
        await pipeline([Readable.from([result]), ...writing, sink]);
      }));
  },
});
