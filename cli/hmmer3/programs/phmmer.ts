// HMMER 3's phmmer: each protein against a file of sequences, by way of a model made from it.
import { pipeline } from 'node:stream/promises';
import { HmmstreamError } from '../../../lib/base/errors.js';
import { titleOf } from '../../../lib/hmmer3/report/programs.js';
import type { Model } from '../../../lib/model/model.js';
import { queryModels } from '../../../transforms/models/query-models.js';
import { CLUSTER_FLAGS } from '../../cluster/flags.js';
import { FORMAT_FLAG } from '../../search/report.js';
import type { FlagsOf } from '../../flags/command.js';
import { inputName, refuseSharedStandardInput } from '../../files/input.js';
import { warn } from '../../process/messages.js';
import { calibrationOptions, SUBSTITUTION_OPTIONS, substitutionOf } from '../build-options.js';
import { withLongFlags } from '../long-flags.js';
import { defineProgram } from '../program.js';
import { FORMAT_OPTIONS, HITS_ALIGNMENT_OPTION, openQueries, OPERANDS } from '../queries.js';
import { runProgramSearch } from '../search.js';
import {
  CPU_OPTION, FILTER_OPTIONS, LAYOUT_OPTIONS, LIMIT_OPTIONS, OUTPUT_OPTION, PFAM_TABLE_OPTION, SEED_OPTION,
  STATISTICS_OPTIONS, TABLE_OPTIONS, workerThreads,
} from '../search-options.js';

const GROUPS = {
  Output: {
    ...OUTPUT_OPTION, ...HITS_ALIGNMENT_OPTION, ...TABLE_OPTIONS, ...PFAM_TABLE_OPTION, ...LAYOUT_OPTIONS,
    ...FORMAT_FLAG,
  },
  Scoring: SUBSTITUTION_OPTIONS,
  Thresholds: LIMIT_OPTIONS,
  Filters: FILTER_OPTIONS,
  Calibration: calibrationOptions(','),
  Other: { ...STATISTICS_OPTIONS, ...SEED_OPTION, ...FORMAT_OPTIONS, ...CPU_OPTION },
  Cluster: CLUSTER_FLAGS,
};

async function loadQueries(flags: FlagsOf<typeof GROUPS>): Promise<Model[]> {
  const options = await substitutionOf(flags);
  // Only the search takes an arbitrary seed.
  const calibration = { ...options.calibration, seed: flags.get('--seed') || undefined };
  const building = queryModels({ ...options, calibration, threads: workerThreads(flags), onWarning: warn });
  const [models] = await Promise.all([building.toArray(), pipeline(openQueries(flags), building)]);
  if (models.length > 0) return models;
  throw new HmmstreamError('format', 'there is no query with residues', { file: inputName(flags.operands[0]) });
}

export const command = defineProgram({
  ...titleOf('phmmer'),
  operands: OPERANDS,
  example: '--format tsv query.fa proteins.fa.gz',
  groups: withLongFlags(GROUPS, ['onePass', 'withDomains', 'ofProteins']),
  check: (flags) => refuseSharedStandardInput([...flags.operands, flags.get('--mxfile')]),
  run: (flags, program) =>
    runProgramSearch(flags, program, { loadModels: () => loadQueries(flags), format: flags.get('--tformat') }),
});
