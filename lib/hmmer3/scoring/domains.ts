// Splits a target that has passed the filters into domains, and scores and aligns each.
import type { DomainCounts, RawScore, ScoredDomain } from '../../results/records.js';
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { findEnvelopes, findRegions, type Range, type Region } from '../kernels/envelopes.js';
import type { PosteriorMatrix } from '../kernels/posterior-matrix.js';
import { scoreComposition } from '../kernels/mean-odds.js';
import type { Span } from '../kernels/workspace.js';
import { domainScore } from './final-scores.js';
import type { LengthModel } from './length-model.js';
import type { LoadedModel } from './loaded-model.js';
import type { ModelTables } from './prepared-model.js';

const { fround } = Math;

/** The domains' scores are without the composition correction. */
export interface Domains {
  domains: ScoredDomain[];
  counts: DomainCounts;
  /** Of the whole target, then of each domain. */
  raw: RawScore[];
}

export interface DomainOptions {
  samplingSeed: number;
  /** The target as it was read. Without it, a domain's states, residues and posteriors are left empty. */
  letters?: Buffer;
  /** Whether the target could matter only if envelopes overlapped. If they do not, it is given no domains. */
  needsOverlap: boolean;
}

/** A region, and the envelopes in it. */
interface Split {
  region: Region;
  envelopes: Range[];
  /** The address of its residues' composition scores, if it has been sampled. */
  scores?: number;
}

/** Letters that every alphabet shows as they are, and those that the protein alphabet does. */
const UNUSUAL = { nucleic: /[^ACG]/g, amino: /[^A-Z]/g };

function shown(letters: Buffer, from: number, to: number, { name, symbols, codes }: Hmmer3Alphabet): string {
  const text = letters.toString('latin1', from - 1, to), unusual = name === 'amino' ? UNUSUAL.amino : UNUSUAL.nucleic;
  return text.search(unusual) < 0 ? text : text.replace(unusual, (letter) => symbols[codes[letter.charCodeAt(0)]]);
}

const subspan = ({ start }: Span, { from, to }: Range): Span => ({ start: start + from - 1, length: to - from + 1 });

function countOverlaps(envelopes: Range[]): number {
  let count = 0;
  for (let at = 1; at < envelopes.length; at++) count += Number(envelopes[at].from <= envelopes[at - 1].to);
  return count;
}

class Splitter {
  readonly domains: ScoredDomain[] = [];
  /** The whole target's comes first, once its composition is known. */
  readonly raw: RawScore[] = [[0, 0]];
  /** The composition scores of all the target's residues, summed. */
  composition = 0;

  constructor(
    private readonly loaded: LoadedModel<ModelTables>, private readonly span: Span,
    private readonly target: LengthModel, private readonly options: DomainOptions,
  ) {}

  /** A region that may hold several domains gets its envelopes and its composition from sampled paths. */
  split(region: Region): Split {
    if (!region.mayHoldSeveral) return { region, envelopes: [region], scores: undefined };
    const { loaded, target, options: { samplingSeed } } = this;
    const { space } = loaded;
    const segment = subspan(this.span, region);
    const scores = space.allocate(4 * segment.length);
    const envelopes = space.scoped(() =>
      findEnvelopes(space, loaded.sample(segment, target, samplingSeed, scores), segment.length, loaded.model.length));
    const before = region.from - 1;
    return { region, envelopes: envelopes.map(({ from, to }) => ({ from: before + from, to: before + to })), scores };
  }

  take({ region, envelopes, scores }: Split): void {
    const { space } = this.loaded;
    if (scores !== undefined) this.composition += space.kernels.sumScores(scores, region.to - region.from + 1);
    for (const envelope of envelopes) {
      space.scoped(() => this.#add(envelope, scores && scores + 4 * (envelope.from - region.from)));
    }
  }

  /** `sampled` is the address of its residues' composition scores. Without those, the posteriors give them. */
  #add(envelope: Range, sampled: number | undefined): void {
    const { loaded, target, options: { letters } } = this;
    const { space } = loaded;
    const segment = subspan(this.span, envelope);
    const matrix = loaded.matrix(segment, target, 'unihit');
    if (!Number.isFinite(matrix.score)) return;
    const scores = sampled ?? scoreComposition(space, matrix, segment, loaded.tables);
    if (sampled === undefined) this.composition += space.kernels.sumScores(scores, segment.length);
    this.raw.push([matrix.score, space.kernels.sumScoresRounding(scores, segment.length)]);

    const path = loaded.align(matrix, letters !== undefined);
    const sequenceFrom = envelope.from - 1 + path.sequenceFrom;
    const sequenceTo = envelope.from - 1 + path.sequenceTo;
    this.domains.push({
      sequenceFrom, sequenceTo, modelFrom: path.modelFrom, modelTo: path.modelTo, states: path.states,
      residues: letters ? shown(letters, sequenceFrom, sequenceTo, loaded.model.alphabet) : '',
      score: domainScore(matrix.score, segment.length, target), null2: 0,
      envelopeFrom: envelope.from, envelopeTo: envelope.to, posteriors: path.posteriors, accuracy: path.accuracy,
    });
  }
}

/** `whole` is the target's multihit matrix. Nothing is given for a target without domains. */
export function findDomains(
  loaded: LoadedModel<ModelTables>, span: Span, target: LengthModel, whole: PosteriorMatrix, options: DomainOptions,
): Domains | undefined {
  const { regions, expected } = findRegions(loaded.space, whole);
  const splitter = new Splitter(loaded, span, target, options);
  const splits = regions.map((region) => splitter.split(region));
  const counts = {
    expected: fround(expected), regions: regions.length, clustered: 0, overlaps: 0, envelopes: 0, domains: 0,
  };
  for (const { region, envelopes } of splits) {
    counts.clustered += Number(region.mayHoldSeveral);
    counts.envelopes += envelopes.length;
    counts.overlaps += countOverlaps(envelopes);
  }
  if (options.needsOverlap && counts.overlaps === 0) return undefined;

  for (const split of splits) splitter.take(split);
  const { domains, raw } = splitter;
  counts.domains = domains.length;
  raw[0] = [whole.score, fround(splitter.composition)];
  return domains.length > 0 ? { domains, counts, raw } : undefined;
}
