// What `build` says about each alignment, and its file of counts, in HMMER 2's layout.
import { type Alignment, columnCount } from '../../alignment/alignment.js';
import { fixed } from '../../base/numbers.js';
import { alignLeft, alignRight, printable, word } from '../../base/text.js';
import { toBits } from '../../model/arithmetic.js';
import { summarize } from '../../statistics/sums.js';
import { atColumns } from '../../training/annotation.js';
import { type Build, scoringProfile } from '../building/builder.js';
import type { TrainingSequence } from '../building/counts.js';
import type { Round } from '../building/maximum-entropy.js';
import type { BuildSettings } from '../building/options.js';
import { scoreTrainingPath, visitSteps } from '../building/path-steps.js';
import { isLocal } from '../model/modes.js';
import { createProfile, type Profile } from '../model/profile.js';
import type { Setting } from './banner.js';

/** The files that a build writes beside the model. */
export interface SideFiles {
  counts?: string;
  alignment?: string;
}

const MODE_TITLES = {
  ls: 'Multiple domain (hmmls)', s: 'Global alignment (hmms)', fs: 'Multiple local (hmmfs)', sw: 'Local  (hmmsw)',
};

const cell = (value: number, width: number, decimals = 0): string => alignRight(fixed(value, decimals), width);
/** An integer score. As in a model file, `*` is impossible. */
const units = (score: number, width: number): string => alignRight(score === -Infinity ? '*' : score, width);

export function describeSettings(settings: BuildSettings): Setting[] {
  const { mode, gapFraction, residueFraction, weightIdentity } = settings;
  const architectures = {
    map: `MAP (gapmax hint: ${fixed(gapFraction, 2)})`,
    gaps: `Fast/ad hoc (gapmax ${fixed(gapFraction, 2)})`,
    occupancy: `Fast/ad hoc (symfrac ${fixed(residueFraction, 2)})`,
    reference: 'Manual, from #=RF annotation',
  };
  const weightings = {
    gsc: 'G/S/C tree weights',
    blosum: `BLOSUM filter at ${fixed(weightIdentity, 2)} id`,
    position: 'Henikoff position-based',
    voronoi: 'Sibbald/Argos Voronoi',
    'maximum-entropy': 'Maximum entropy',
    none: 'none',
  };
  return [
    ['Search algorithm configuration:', MODE_TITLES[mode]],
    ['S/W aggregate entry probability:', isLocal(mode) ? fixed(settings.entry, 2) : undefined],
    ['S/W aggregate exit probability:', isLocal(mode) ? fixed(settings.exit, 2) : undefined],
    ['Model construction strategy:', architectures[settings.architecture]],
    ['Null model used:', settings.nullModel?.file ?? '(default)'],
    ['Prior used:', settings.prior?.file ?? '(default)'],
    ['Sequence weighting method:', weightings[settings.weighting]],
  ];
}

/** `number` counts the file's alignments from 1. */
export function describeAlignment(alignment: Alignment, number: number): string {
  return `Alignment:           ${printable(alignment.name ?? `#${number}`)}\n`
    + `Number of sequences: ${alignment.rows.length}\nNumber of columns:   ${columnCount(alignment)}\n\n`;
}

function step(task: string, result?: string, remark = ''): string {
  return `${task.padEnd(41)}... ${remark}done.${result === undefined ? '' : ` [${printable(result)}]`}\n`;
}

function describeRounds(rounds: readonly Round[]): string {
  const lines = rounds.map(({ scores, weights, positive, raised, relativeEntropy, change }, index) => [
    cell(index, 4), cell(scores.mean, 6, 1), cell(scores.least, 6, 1), cell(scores.greatest, 6, 1),
    cell(weights.least, 7, 2), cell(weights.greatest, 7, 2), cell(positive, 4), cell(raised, 5),
    cell(relativeEntropy, 7, 2), change === undefined ? alignRight('-', 8) : cell(change, 8, 5),
  ].join(' '));
  return [
    '\nMaximum entropy weighting, iterative     ...',
    'iter avg-sc min-sc max-sc min-wgt max-wgt +wgt ++wgt rel.ent convergence',
    '---- ------ ------ ------ ------- ------- ---- ----- ------- -----------',
    ...lines, '-'.repeat(46), '\n',
  ].join('\n');
}

function describePath(profile: Profile, sequence: TrainingSequence): string {
  const { symbols, codes } = profile.alphabet;
  const lines: string[] = [];
  let total = 0;
  visitSteps(profile, sequence, (state, node, position, emission, move) => {
    const residue = symbols[codes[sequence.residues.charCodeAt(position - 1)]];
    const emitted = position === 0 ? '' : ` ${units(emission, 8)} ${state === 'M' ? residue : residue.toLowerCase()}`;
    lines.push(`${state}  ${cell(node, 4)} ${cell(position, 6)}  ${units(move, 7)}${emitted}\n`);
    total += emission + move;
  });
  const { name, description = '' } = sequence;
  return `${cell(toBits(total), 7, 2)} ${alignLeft(word(name), 12)} ${printable(description)}\n`
    + `st  node   rpos  transit emission - traceback len ${lines.length}\n--  ---- ------  ------- --------\n`
    + `${lines.join('')}                 ------- --------\n           total: ${units(total, 6)}\n\n`;
}

/** With `verbose`, it lists each sequence's path and score. */
export function* describeBuild(
  build: Build, settings: BuildSettings, files: SideFiles, verbose: boolean,
): Generator<string> {
  const { model, method, effectiveCount, rounds } = build;
  const training = build.sequences.filter((sequence): sequence is TrainingSequence => sequence.path !== undefined);
  const scoring = scoringProfile(model);
  const { mean, least, greatest, deviation } = summarize(training.map((row) => scoreTrainingPath(scoring, row)));
  const bits = (label: string, value: number): string => `${label.padEnd(16)}${cell(value, 10, 2)} bits\n`;

  if (effectiveCount !== undefined) {
    const decimals = Number.isInteger(effectiveCount) ? 0 : 2;
    yield step('Determining effective sequence number', fixed(effectiveCount, decimals));
  }
  if (method !== 'none' && method !== 'maximum-entropy') {
    const remark = method === settings.weighting ? '' : '[big alignment! doing PB]... ';
    yield step('Weighting sequences heuristically', undefined, remark);
  }
  yield step('Constructing model architecture');
  if (files.counts) yield step('Saving count vector file', files.counts);
  yield step('Converting counts to probabilities');
  if (rounds.length > 0) yield describeRounds(rounds);
  yield `${step('Setting model name, etc.', model.name)}\nConstructed a profile HMM (length ${model.length})\n`;
  yield bits('Average score:', mean) + bits('Minimum score:', least) + bits('Maximum score:', greatest);
  yield `${bits('Std. deviation:', deviation)}\n`;
  yield step('Finalizing model configuration') + step('Saving model to file');
  if (files.alignment) yield step('Saving annotated alignment');
  if (verbose) {
    const saved = createProfile(model);
    yield '**\nIndividual training sequence scores:\n';
    for (const sequence of training) yield describePath(saved, sequence);
    yield '\n';
  }
  yield '//\n\n';
}

/** A line for each node's match counts, then for each insert, then for each node's moves. */
export function* formatCounts({ counts, columns }: Build, { name, markup }: Alignment): Generator<string> {
  const [structure, accessibility] = [markup?.SS_cons, markup?.SA_cons].map((line) => atColumns(line, columns));
  const tables = [['M', counts.match, 1], ['I', counts.insert, 1], ['T', counts.transitions, 2]] as const;
  for (const [letter, table, nodesSpanned] of tables) {
    const width = table.length / columns.length;
    for (let row = 0; row < columns.length - (letter === 'M' ? 0 : 1); row++) {
      const values = Array.from(table.subarray(row * width, (row + 1) * width), (count) => `${cell(count, 8, 2)} `);
      const marks = structure && accessibility
        ? [...structure.slice(row, row + nodesSpanned), ...accessibility.slice(row, row + nodesSpanned)]
        : ['-', '-'];
      const place = `${alignRight(word(name ?? '-'), 15)} ${cell(columns[row] + 1, 6)} ${cell(row + 1, 6)}`;
      yield `${letter} ${values.join('')}${place} ${marks.join(' ')}\n`;
    }
  }
}
