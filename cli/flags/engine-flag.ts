// The flag that chooses an engine, for every command that has two.
import type { EngineName } from '../../lib/results/records.js';
import { addedIn, choice, type FlagTable, type ParsedFlags, usageError } from './flags.js';

export const ENGINES = ['hmmer2', 'hmmer3'] as const;

export const ENGINE_FLAGS = addedIn(2, {
  '--engine': choice(ENGINES, 'hmmer2 (the default), or hmmer3 for Pfam and other HMMER 3 models'),
});

/** For each engine, the flags that only it has. */
export type EngineFlags = Partial<Record<EngineName, FlagTable>>;

/** The first flag given that belongs to another engine than this one, with that engine. */
export function foreignFlag(
  { given }: Pick<ParsedFlags<FlagTable>, 'given'>, engine: EngineName, own: EngineFlags,
): { name: string; owner: EngineName } | undefined {
  const others = ENGINES.filter((other) => other !== engine);
  return given.flatMap(({ name }) => others.filter((other) => own[other]?.[name]).map((owner) => ({ name, owner })))[0];
}

/** It fails if a flag of another engine was given. */
export function chosenEngine(flags: ParsedFlags<typeof ENGINE_FLAGS>, own: EngineFlags = {}): EngineName {
  const engine = flags.get('--engine') ?? 'hmmer2';
  const foreign = foreignFlag(flags, engine, own);
  if (!foreign) return engine;
  const { name, owner } = foreign;
  const remedy = flags.has('--engine') ? `it does not go with --engine ${engine}` : `add --engine ${owner}`;
  throw usageError(`${name} is a flag of the ${owner} engine; ${remedy}`);
}
