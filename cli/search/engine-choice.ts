// --engine auto and HMMSTREAM_ENGINE: the models choose the engine.
import { HmmstreamError } from '../../lib/base/errors.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineName } from '../../lib/results/records.js';
import { firstRecord } from '../../transforms/io/read-from.js';
import { libraryFiles, openModelFiles } from '../files/libraries.js';
import { sizeOf } from '../files/sources.js';
import { ENGINE_FLAGS, ENGINES } from '../flags/engine-flag.js';
import { addedIn, choice, type Flag, mayHave, type ParsedFlags, usageError, withFlags } from '../flags/flags.js';

const CHOICES = [...ENGINES, 'auto'] as const;
const VARIABLE = 'HMMSTREAM_ENGINE';

export const engineChoiceFlags = (help: string): { '--engine': Flag<typeof CHOICES[number]> } =>
  addedIn(2, { '--engine': choice(CHOICES, help) });

export const ENGINE_CHOICE_FLAGS = engineChoiceFlags(
  'hmmer2 (the default), hmmer3 for Pfam and the like, or auto: as the models are',
);

type Flags = ParsedFlags<typeof ENGINE_CHOICE_FLAGS>;

const engineFor = ({ origin }: Model): EngineName => origin ?? 'hmmer2';

/** What the flag asks for, or else the variable. */
export function engineAskedFor(flags: Flags, heedsVariable = true): typeof CHOICES[number] | undefined {
  const value = heedsVariable && !flags.has('--engine') && process.env[VARIABLE];
  if (!value) return flags.get('--engine');
  const found = CHOICES.find((name) => name === value.toLowerCase());
  if (found) return found;
  throw usageError(`${VARIABLE} must be one of ${CHOICES.join(', ')}, not "${value}"`);
}

/** Undefined for a pipe, which can be read only once. */
export async function firstModel(operand: string): Promise<Model | undefined> {
  const [file] = await libraryFiles([operand], { engine: 'hmmer3', variable: 'HMMERDB' });
  return sizeOf(file) === undefined ? undefined : firstRecord<Model>(openModelFiles([file], 'hmmer3'));
}

/** The flags as if the engine had been named. `first` is asked only for `auto`. */
export async function withEngine<Table extends typeof ENGINE_CHOICE_FLAGS>(
  flags: ParsedFlags<Table>, asked: typeof CHOICES[number] | undefined, first: () => Promise<Model | undefined>,
): Promise<ParsedFlags<Omit<Table, '--engine'> & typeof ENGINE_FLAGS>> {
  const model = asked === 'auto' ? await first() : undefined;
  if (asked === 'auto' && !model) throw usageError('piped models need --engine hmmer3 or --engine hmmer2');
  const engine = model ? engineFor(model) : asked;
  return mayHave(engine ? withFlags(flags, ENGINE_FLAGS, ['--engine', engine]) : flags);
}

/** For a library whose first model chose the engine. */
export function refuseOtherEngine(models: readonly Model[], engine: EngineName): void {
  const other = models.find((model) => engineFor(model) !== engine);
  if (!other) return;
  const reason = 'the library mixes models of HMMER 2 and HMMER 3; choose for all with --engine hmmer3 or hmmer2';
  throw new HmmstreamError('usage', reason, { record: other.name });
}
