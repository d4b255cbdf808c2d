// An alignment of a domain to its model, in blocks as wide as the page has room for.
import type { PageAlignment } from '../page-data.js';
import { type Child, element } from './elements.js';

/** Residues marked as identical to the consensus, or as scoring above 0. */
export function markedResidues(residues: string, match: string): Child[] {
  return Array.from(match.matchAll(/ +|\++|[^ +]+/g), ({ 0: run, index }) => {
    const text = residues.slice(index, index + run.length);
    return run[0] === ' ' ? text : element('span', { class: run[0] === '+' ? 'similar' : 'identical' }, text);
  });
}

/** Marked residues, shaded where the posterior probability of their place is below 0.85, and more so below 0.55. */
export function shadedResidues(residues: string, match: string, posteriors: string): Child[] {
  if (!posteriors) return markedResidues(residues, match);
  const runs = Array.from(posteriors.matchAll(/([0-5]+)|([6-8]+)|[^0-8]+/g));
  return runs.flatMap(({ 0: run, 1: low, 2: middling, index }) => {
    const marked = markedResidues(residues.slice(index, index + run.length), match.slice(index, index + run.length));
    return low || middling ? [element('span', { class: low ? 'uncertain doubtful' : 'uncertain' }, ...marked)] : marked;
  });
}

/** What the marks and rows of these alignments mean. */
export function alignmentKey(shown: PageAlignment[]): HTMLElement {
  const has = (row: keyof PageAlignment['alignment']): boolean => shown.some(({ alignment }) => alignment[row]);
  const sample = (kind: string, text: string): HTMLElement => element('span', { class: `sample ${kind}` }, text);
  const entry = (...parts: Child[]): HTMLElement => element('li', {}, ...parts);
  return element('ul', { class: 'key' },
    entry(sample('identical', 'A'), ' the model\'s consensus'),
    entry(sample('similar', 'A'), ' another residue that scores above 0 (+)'),
    entry(sample('', 'a'), ' inserted'),
    entry(sample('', '-'), ' deleted'),
    has('structure') && entry(sample('', 'CS'),
      ' consensus structure: H and G helix, E and B strand, T turn, S bend, C and - coil; brackets pair bases'),
    has('reference') && entry(sample('', 'RF'), ' the reference annotation of the model\'s columns'),
    has('posteriors') && entry(sample('', 'PP'), ' probability that a residue is in its right place, 0 to 9 and *: ',
      element('span', { class: 'fact uncertain' }, 'below 85%'), ' ',
      element('span', { class: 'fact uncertain doubtful' }, 'below 55%')));
}

/** Gives the first and last position of each block of a row in turn, or dashes for a block of only gaps. */
export function blockEnds(first: number, step: number, gap: string): (block: string) => [string, string] {
  let next = first;
  return (block) => {
    const [start, count] = [next, block.replaceAll(gap, '').length];
    next += step * count;
    return count === 0 ? ['-', '-'] : [String(start), String(next - step)];
  };
}

/** `room` is in characters. With `onDna`, positions are those of the DNA as given, and fall on the minus strand. */
export function alignmentView(aligned: PageAlignment, room: number, onDna = false): HTMLElement {
  const { alignment, modelFrom, modelTo } = aligned;
  const { from, to, strand } = (onDna && aligned.dna) || { ...aligned, strand: '+' };
  const digits = String(Math.max(to, modelTo)).length;
  const [modelLabel, sequenceLabel] = room < 60 ? ['hmm', 'seq'] : ['model', 'sequence'];
  const margin = (label: string, position = ''): string =>
    `${label.padEnd(sequenceLabel.length)} ${position.padStart(digits)} `;
  const columns = Math.min(Math.max(Math.floor((room - margin('').length - digits - 1) / 5) * 5, 10), 100);
  const nodesOf = blockEnds(modelFrom, 1, '.');
  const residuesOf = strand === '+' ? blockEnds(from, 1, '-') : blockEnds(to, -1, '-');
  const view = element('pre');
  for (let start = 0; start < alignment.model.length; start += columns) {
    const [model, match, sequence, structure, reference, posteriors]
      = (['model', 'match', 'sequence', 'structure', 'reference', 'posteriors'] as const)
        .map((row) => alignment[row]?.slice(start, start + columns) ?? '');
    const [[firstNode, lastNode], [firstResidue, lastResidue]] = [nodesOf(model), residuesOf(sequence)];
    view.append(element('div', {},
      structure && `${margin('CS')}${structure}\n`,
      reference && `${margin('RF')}${reference}\n`,
      `${margin(modelLabel, firstNode)}${model} ${lastNode}\n${margin('')}${match}\n`,
      margin(sequenceLabel, firstResidue), ...shadedResidues(sequence, match, posteriors), ` ${lastResidue}`,
      posteriors && `\n${margin('PP')}${posteriors}`));
  }
  return view;
}
