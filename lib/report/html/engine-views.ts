// What the page shows differently for each engine.
import { asHmmer3 } from '../../model/hmmer3-view.js';
import type { Model } from '../../model/model.js';
import type { EngineName, SearchStart } from '../../results/records.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import type { Emissions } from './logo.js';

/** Those that do not apply are false or undefined. */
type Remarks = unknown[];

interface EngineView {
  emissions(model: Model): Emissions;
  scoreName(search: SearchStart): string;
  scoreRemarks(search: SearchStart): Remarks;
  /** The limits in force, unless cutoffs replace them. */
  limits(thresholds: SearchStart['thresholds']): Remarks;
}

const limit = (what: string, evalue: number | undefined, score: number | undefined): string | false =>
  (score === undefined ? evalue !== undefined && `${what}E ≤ ${evalue}` : `${what}score ≥ ${score}`);

const VIEWS: Record<EngineName, EngineView> = {
  hmmer2: {
    emissions: ({ alphabet, match, background }) => ({ symbols: ALPHABETS[alphabet].symbols, match, background }),
    scoreName: ({ forward }) => (forward ? 'Forward' : 'Viterbi'),
    scoreRemarks: ({ models, prefilter }) => [
      models.some(({ calibration }) => !calibration) && 'upper bounds where a model is not calibrated',
      prefilter && 'prefiltered (weak hits can be missed)',
    ],
    limits: ({ evalue = 10, score, domainEvalue, domainScore }) => [
      limit('', evalue, undefined), limit('', undefined, score),
      limit('domain ', domainEvalue, undefined), limit('domain ', undefined, domainScore),
    ],
  },
  hmmer3: {
    emissions(model) {
      const { alphabet, match } = asHmmer3(model).hmmer3;
      return { ...HMMER3_ALPHABETS[alphabet], match };
    },
    scoreName: () => 'HMMER 3',
    scoreRemarks: () => ['Forward scores of local alignments'],
    limits: ({ evalue = 10, score, domainEvalue, domainScore, inclusionEvalue = 0.01, inclusionScore }) => [
      limit('', evalue, score),
      limit('domain ', domainEvalue, domainScore),
      limit('included at ', inclusionEvalue, inclusionScore),
    ],
  },
};

export function engineView({ engine = 'hmmer2' }: SearchStart): EngineView {
  return VIEWS[engine];
}
