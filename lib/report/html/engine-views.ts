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
  name: string;
  scoreRemarks(search: SearchStart): Remarks;
  /** The limits in force, unless cutoffs replace them. */
  limits(thresholds: SearchStart['thresholds']): Remarks;
}

const limit = (what: string, evalue: number | undefined, score: number | undefined): string | false =>
  (score === undefined ? evalue !== undefined && `${what}E\xa0≤\xa0${evalue}` : `${what}score\xa0≥\xa0${score}`);

const VIEWS: Record<EngineName, EngineView> = {
  hmmer2: {
    emissions: ({ alphabet, match, background }) => ({ symbols: ALPHABETS[alphabet].symbols, match, background }),
    name: 'HMMER 2',
    scoreRemarks: ({ models, forward, prefilter }) => [
      `${forward ? 'Forward' : 'Viterbi'} scores`,
      models.some(({ calibration }) => !calibration) && 'E-values are upper bounds where a model is not calibrated',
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
    name: 'HMMER 3',
    scoreRemarks: () => ['Forward scores of local alignments'],
    limits: ({ evalue = 10, inclusionEvalue = 0.01, ...others }) => [
      limit('', evalue, others.score),
      limit('domain ', others.domainEvalue, others.domainScore),
      limit('included at ', inclusionEvalue, others.inclusionScore),
      limit('domains included at ', others.domainInclusionEvalue, others.domainInclusionScore),
    ],
  },
};

export function engineView({ engine = 'hmmer2' }: SearchStart): EngineView {
  return VIEWS[engine];
}
