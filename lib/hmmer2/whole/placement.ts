// Turns the local domains of one sequence into whole ones that do not overlap.
//
// Neighbouring pieces of one model are joined if they follow each other in the model too, and one path through both
// scores more than a path for each. Then the domains are aligned best first, each in the room that the others leave:
// up to the whole alignment of a neighbour that has one, and up to the local alignment of one that has not.
// No path pays for a long deletion, so last, two fragments that face each other across one are spliced.
import type { DomainPath } from '../../model/path.js';
import type { Flanks, ScoredDomain, WholeDomain } from '../../results/records.js';
import type { Stretch, WholeAligner } from './aligner.js';

export interface LocalDomain extends Omit<DomainPath, 'states'>, Pick<ScoredDomain, 'residues' | 'score'> {
  flanks: Flanks;
}

type Range = Pick<DomainPath, 'sequenceFrom' | 'sequenceTo'>;

/** One or more pieces that are taken for one domain. Its range is that of their local alignments. */
interface Chain extends Range {
  aligner: WholeAligner;
  pieces: LocalDomain[];
  /** With the flanks, and with what lies between the pieces in lower case. */
  stretch: Stretch;
  whole?: WholeDomain;
}

/** Local alignments run on into an insertion, so this many residues at a piece's inner end may belong to it. */
const DOUBTFUL_RESIDUES = 15;

const middle = ({ sequenceFrom, sequenceTo }: Range): number => (sequenceFrom + sequenceTo) >> 1;
const overlap = (a: Range, b: Range): boolean => a.sequenceFrom <= b.sequenceTo && b.sequenceFrom <= a.sequenceTo;
const scoreOf = ({ pieces }: Chain): number => pieces.reduce((sum, { score }) => sum + score, 0);

function chainOf(aligner: WholeAligner, piece: LocalDomain): Chain {
  const { sequenceFrom, sequenceTo, residues, flanks: [before, after] } = piece;
  const stretch = { from: sequenceFrom - before.length, residues: before + residues + after };
  return { aligner, pieces: [piece], sequenceFrom, sequenceTo, stretch };
}

function cut({ from, residues }: Stretch, first: number, last: number): Stretch {
  const start = Math.max(first, from);
  return { from: start, residues: residues.slice(start - from, Math.max(last + 1 - from, 0)) };
}

/** Aligns between two neighbours, but never gives up the chain's middle to one, and never strays from the chain. */
function alignBetween(chain: Chain, before?: Range, after?: Range): WholeDomain | undefined {
  const { aligner, stretch, sequenceFrom, sequenceTo } = chain;
  const first = Math.min((before?.sequenceTo ?? 0) + 1, middle(chain));
  const last = Math.max((after?.sequenceFrom ?? Infinity) - 1, middle(chain));
  const whole = aligner.align(cut(stretch, first, last));
  if (whole && overlap(whole, chain)) return whole;
  return aligner.align(cut(stretch, Math.max(first, sequenceFrom), Math.min(last, sequenceTo)));
}

/** The residues of both, if they are of one model and their flanks meet. */
function span(left: Chain, right: Chain): Stretch | undefined {
  const { from, residues } = left.stretch;
  if (left.aligner !== right.aligner || from + residues.length < right.stretch.from) return undefined;
  return { from, residues: residues + cut(right.stretch, from + residues.length, Infinity).residues };
}

/** The two as one chain, if the second goes on where the first stops and their flanks meet. */
function link(left: Chain, right: Chain): Chain | undefined {
  const [last, next] = [left.pieces[left.pieces.length - 1], right.pieces[0]];
  const shorter = Math.min(last.modelTo - last.modelFrom, next.modelTo - next.modelFrom) + 1;
  const goesOn = last.modelTo - next.modelFrom + 1 < shorter / 2 && last.sequenceTo < next.sequenceTo;
  const both = goesOn && span(left, right);
  if (!both) return undefined;

  const { from } = both;
  const start = Math.max(last.sequenceTo - DOUBTFUL_RESIDUES, middle(last));
  const end = Math.max(Math.min(next.sequenceFrom + DOUBTFUL_RESIDUES, middle(next)), start);
  const residues = cut(both, from, start).residues + cut(both, start + 1, end).residues.toLowerCase()
    + cut(both, end + 1, Infinity).residues;
  return { ...left, pieces: [...left.pieces, next], sequenceTo: next.sequenceTo, stretch: { from, residues } };
}

function join(left: Chain, right: Chain, before?: Chain, after?: Chain): Chain | undefined {
  const linked = link(left, right);
  const whole = linked && alignBetween(linked, before, after);
  if (!whole || whole.sequenceFrom > middle(left.pieces[0]) || whole.sequenceTo < middle(right)) return undefined;
  const first = alignBetween(left, before, right);
  const second = alignBetween(right, first ?? left, after);
  return !first || !second || whole.score > first.score + second.score ? linked : undefined;
}

/** Each must stand on its own score. What lies between them becomes an insertion and a deletion. */
function splice(left: Chain, right: Chain): Chain | undefined {
  const [first, second] = [left.whole, right.whole];
  if (!first || !second || Math.min(first.score, second.score) <= 0) return undefined;
  const [inserts, deletes] = [second.sequenceFrom - first.sequenceTo - 1, second.modelFrom - first.modelTo - 1];
  const stretch = inserts >= 0 && deletes >= 0 && span(left, right);
  if (!stretch) return undefined;
  const { sequenceFrom, modelFrom } = first;
  const { sequenceTo, modelTo } = second;
  const whole = {
    sequenceFrom, sequenceTo, modelFrom, modelTo,
    states: first.states + 'I'.repeat(inserts) + 'D'.repeat(deletes) + second.states,
    residues: cut(stretch, sequenceFrom, sequenceTo).residues.toUpperCase(),
    score: Math.fround(first.score + second.score),
    fragment: modelFrom > 1 || modelTo < left.aligner.length,
  };
  return { ...left, pieces: [...left.pieces, ...right.pieces], sequenceTo: right.sequenceTo, stretch, whole };
}

/** Goes from left to right, and replaces two neighbours by what `unite` makes of them, if anything. */
function uniteNeighbours(chains: Chain[], unite: typeof join): Chain[] {
  const united: Chain[] = [];
  chains.forEach((chain, at) => {
    const both = at > 0 && unite(united[united.length - 1], chain, united.at(-2), chains[at + 1]);
    if (both) united[united.length - 1] = both;
    else united.push(chain);
  });
  return united;
}

/** The pieces of one domain get the same object. */
export function placeWholeDomains(domains: [WholeAligner, LocalDomain][]): (WholeDomain | undefined)[] {
  const singles = domains.map(([aligner, piece]) => chainOf(aligner, piece)).sort((a, b) => middle(a) - middle(b));
  const chains = uniteNeighbours(singles, join);
  const taken = (at: number): Range | undefined => chains[at]?.whole ?? chains[at];
  for (const at of [...chains.keys()].sort((a, b) => scoreOf(chains[b]) - scoreOf(chains[a]))) {
    chains[at].whole = alignBetween(chains[at], taken(at - 1), taken(at + 1));
  }
  const wholes = new Map(uniteNeighbours(chains, splice)
    .flatMap(({ pieces, whole }) => pieces.map((piece) => [piece, whole] as const)));
  return domains.map(([, piece]) => wholes.get(piece));
}
