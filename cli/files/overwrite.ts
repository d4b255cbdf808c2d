// Guards an alignment against the commonest slip: naming it where its model should go.
import { resolve } from 'node:path';
import { usageError } from '../flags/flags.js';
import { STANDARD_STREAM } from './output.js';

export function refuseOverwrite(output: string, input: string): void {
  if (input === STANDARD_STREAM || resolve(output) !== resolve(input)) return;
  throw usageError('the model would overwrite the alignment; give it a file of its own');
}
