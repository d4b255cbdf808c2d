// Checks on the options that callers give to stages. An option that is undefined passes: it has a default.
import { HmmstreamError } from './errors.js';

function refuse(name: string, wanted: string, value: unknown): never {
  const shown = typeof value === 'string' ? `"${value}"` : value;
  throw new HmmstreamError('usage', `${name} must be ${wanted}, not ${shown}`);
}

export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) refuse(name, `one of ${choices.join(', ')}`, value);
}

interface Range {
  min: number;
  max?: number;
  whole?: boolean;
}

export function checkNumber(name: string, value: number | undefined, { min, max = Infinity, whole }: Range): void {
  if (value === undefined) return;
  if ((whole ? Number.isSafeInteger(value) : Number.isFinite(value)) && value >= min && value <= max) return;
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  refuse(name, `a ${whole ? 'whole ' : ''}number ${range}`, value);
}

/** Fails with the first reason that applies. */
export function checkRefusals(refusals: [applies: boolean, reason: string][]): void {
  for (const [applies, reason] of refusals) if (applies) throw new HmmstreamError('usage', reason);
}
