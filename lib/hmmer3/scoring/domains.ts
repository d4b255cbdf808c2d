// Splits a target that has passed the filters into domains, and scores and aligns each.
import type { DomainCounts, RawScore, ScoredDomain } from '../../results/records.js';
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { findEnvelopes, findRegions, type Range } from '../kernels/envelopes.js';
import type { PosteriorMatrix } from '../kernels/posterior-matrix.js';
import { scoreComposition } from '../kernels/mean-odds.js';
import type { Span } from '../kernels/workspace.js';
import type { LengthModel } from './length-model.js';
import type { LoadedModel } from './loaded-model.js';
import type { ModelTables } from './prepared-model.js';

const { fround } = Math;

/** With its scores still to be set. */
export interface Domains {
  domains: ScoredDomain[];
  counts: DomainCounts;
  /** Of the whole target, then of each domain. */
  raw: RawScore[];
}

/** Letters that every alphabet shows as they are, and those that the protein alphabet does. */
const UNUSUAL = { nucleic: /[^ACG]/g, amino: /[^A-Z]/g };

function shown(residues: Uint8Array, from: number, to: number, { name, symbols, codes }: Hmmer3Alphabet): string {
  return Buffer.from(residues.buffer, residues.byteOffset + from - 1, to - from + 1).toString('latin1')
    .replace(UNUSUAL[name === 'amino' ? name : 'nucleic'], (letter) => symbols[codes[letter.charCodeAt(0)]]);
}

const pieceOf = ({ start }: Span, { from, to }: Range): Span => ({ start: start + from - 1, length: to - from + 1 });

class Splitter {
  readonly domains: ScoredDomain[] = [];
  readonly raw: RawScore[] = [];
  /** The composition scores of all the target's residues, summed. */
  composition = 0;

  constructor(
    private readonly loaded: LoadedModel<ModelTables>, private readonly span: Span, private readonly residues: Uint8Array,
    private readonly target: LengthModel,
  ) {}

  /** A region that is one envelope gets its composition from the posteriors. */
  takeWhole(region: Range): void {
    const { space, tables } = this.loaded;
    const piece = pieceOf(this.span, region);
    space.scoped(() => {
      const matrix = this.loaded.matrix(piece, this.target, 'unihit');
      if (!Number.isFinite(matrix.score)) return;
      const scores = scoreComposition(space, matrix, piece, tables);
      this.composition += space.kernels.sumScores(scores, piece.length);
      this.#add(region, matrix, scores);
    });
  }

  /** Any other gets its envelopes and its composition from sampled paths. Returns the envelopes. */
  takeSplit(region: Range, seed: number): Range[] {
    const { loaded, target } = this;
    const { space } = loaded;
    const piece = pieceOf(this.span, region);
    return space.scoped(() => {
      const scores = space.allocate(4 * piece.length);
      const envelopes = space.scoped(() =>
        findEnvelopes(space, loaded.sample(piece, target, seed, scores), piece.length, loaded.model.length));
      this.composition += space.kernels.sumScores(scores, piece.length);
      for (const { from, to } of envelopes) {
        const envelope = { from: region.from - 1 + from, to: region.from - 1 + to };
        space.scoped(() => {
          const matrix = loaded.matrix(pieceOf(this.span, envelope), target, 'unihit');
          if (Number.isFinite(matrix.score)) this.#add(envelope, matrix, scores + 4 * (from - 1));
        });
      }
      return envelopes;
    });
  }

  /** `scores` is the address of its residues' composition scores. */
  #add({ from, to }: Range, matrix: PosteriorMatrix, scores: number): void {
    const { loaded } = this;
    this.raw.push([matrix.score, loaded.space.kernels.sumScoresRounding(scores, to - from + 1)]);
    const path = loaded.align(matrix);
    const sequenceFrom = from - 1 + path.sequenceFrom;
    const sequenceTo = from - 1 + path.sequenceTo;
    this.domains.push({
      sequenceFrom, sequenceTo, modelFrom: path.modelFrom, modelTo: path.modelTo, states: path.states,
      residues: shown(this.residues, sequenceFrom, sequenceTo, loaded.model.alphabet), score: 0, null2: 0,
      envelopeFrom: from, envelopeTo: to, posteriors: path.posteriors, accuracy: path.accuracy,
    });
  }
}

/** `whole` is the target's multihit matrix. */
export function findDomains(
  loaded: LoadedModel<ModelTables>, span: Span, residues: Uint8Array, target: LengthModel, whole: PosteriorMatrix, seed: number,
): Domains {
  const { regions, expected } = findRegions(loaded.space, whole);
  const splitter = new Splitter(loaded, span, residues, target);
  const { domains, raw } = splitter;
  const counts = {
    expected: fround(expected), regions: regions.length, clustered: 0, overlaps: 0, envelopes: 0, domains: 0,
  };
  for (const region of regions) {
    if (region.mayHoldSeveral) {
      const envelopes = splitter.takeSplit(region, seed);
      counts.clustered++;
      counts.envelopes += envelopes.length;
      counts.overlaps += envelopes.filter(({ from }, at) => at > 0 && from <= envelopes[at - 1].to).length;
    } else {
      splitter.takeWhole(region);
      counts.envelopes++;
    }
  }
  counts.domains = domains.length;
  raw.unshift([whole.score, fround(splitter.composition)]);
  return { domains, counts, raw };
}
