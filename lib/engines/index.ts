// The engines by name. It is chosen once, in `score`, and travels in the start record.
import { checkChoice, checkRefusals } from '../base/options.js';
import { HMMER2 } from '../hmmer2/engine.js';
import { HMMER3 } from '../hmmer3/engine.js';
import { LONG_TARGETS } from '../hmmer3/nucleotide/engine.js';
import type { Engine } from '../results/engine.js';
import { hitOrderBy } from '../results/rank.js';
import type { EngineName, Hit, SearchStart } from '../results/records.js';

const ENGINES: Record<EngineName, Engine> = { hmmer2: HMMER2, hmmer3: HMMER3 };

export function engineOf({ engine = 'hmmer2', longTargets }: { engine?: EngineName; longTargets?: unknown }): Engine {
  if (!Object.hasOwn(ENGINES, engine)) checkChoice('engine', engine, Object.keys(ENGINES));
  if (!longTargets) return ENGINES[engine];
  checkRefusals([[engine !== 'hmmer3', 'longTargets is an option of the hmmer3 engine']]);
  return LONG_TARGETS;
}

export function hitOrder(search: SearchStart): (a: Hit, b: Hit) => number {
  return hitOrderBy(search, engineOf(search).ranking(search));
}
