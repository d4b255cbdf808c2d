// Warns a program of mistakes in a search's options. Throwing would break programs that work: they may share one object
// of options among stages, or have their own reasons.
import type { WarningListener } from '../../lib/base/errors.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineName, Thresholds } from '../../lib/results/records.js';

interface Given {
  engine?: EngineName;
  thresholds?: Thresholds;
  onWarning?: WarningListener;
}

/** The options of every stage and function. test/transforms/search/public-calls.test.js holds it to their types. */
export const OPTION_NAMES: ReadonlySet<string> = new Set(`
  accessions alignments alphabet annotationColumns architecture architecturePrior bestPer biasLengths blockLength
  bothStrands bound byteOrder cacheFolder calibration cds cdsColumns clanColumn clanFile clans clusterIdentity command
  compat consensus copiesColumn correctNull2 count cutoffTable disjoint dnaColumns effectiveCount engine entropyLoss
  entry exit file filters fixedLength format forward fragmentFraction gapExtend gapFraction gapOpen geneticCode
  groupBy histogram hmmer3Columns include independent lengthDeviation longTargets matchOnly matrix matrixWeight
  maxHits maxInsertLength meanLength memoryBudget minCoverage minLength mode modelEntropy modelFile name nodeEntropy
  nullModel onFailure onFit onProgress onRound onWarning oneBlock only ownBackground pool positionWeightsFrom
  prefilter prior program provenance rank removeOverlaps residueFraction rounds samples seed sequenceFile shard signal
  singleSequence strand strict textWidth threads thresholds training translate trim weightIdentity weighting
  wholeColumns wholeDomains wholeSequences windowLength windowTail workDir xnu`.trim().split(/\s+/));

function mistakesIn(options: Given, models: readonly Model[]): string[] {
  const unknown = Object.keys(options).filter((name) => !OPTION_NAMES.has(name));
  const { engine = 'hmmer2', thresholds: { cutoffs, cutoffTable } = {} } = options;
  const areForeign = engine === 'hmmer2' && Boolean(cutoffs ?? cutoffTable) && Array.isArray(models)
    && models.some(({ origin }) => origin === 'hmmer3');
  return [
    ...unknown.map((name) => `there is no option called ${name}, so it was ignored`),
    ...(areForeign ? [FOREIGN_CUTOFFS] : []),
  ];
}

const FOREIGN_CUTOFFS = 'these cutoffs were set for HMMER 3\'s scores, and may not suit those of the default engine, '
  + 'hmmer2; with engine: \'hmmer3\' they hold';

/** Without an `onWarning`, the process is told. */
export function warnOfMistakes(options: Given, models: readonly Model[] = []): void {
  const { onWarning = (message) => process.emitWarning(message, 'HmmstreamWarning') } = options;
  for (const mistake of mistakesIn(options, models)) onWarning(mistake);
}
