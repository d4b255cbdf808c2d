// The text with which a command reports its progress, and the files that it writes beside its result.
import { resolve } from 'node:path';
import { usageError } from '../flags/flags.js';
import { isNullDevice } from './destination.js';
import { isStandardOutput, STANDARD_STREAM, withOutput } from './output.js';

/** Prints to standard output; or nowhere, if that would put progress text among the results. */
export function screenFor(outputs: readonly (string | undefined)[]): (text: string) => void {
  const targets = outputs.filter((path) => path !== undefined && !isNullDevice(path))
    .map((path) => (isStandardOutput(path) ? STANDARD_STREAM : path as string));
  const clash = targets.find((path, index) => targets.findIndex((other) => resolve(other) === resolve(path)) < index);
  if (clash) throw usageError(`two outputs cannot both go to ${clash === STANDARD_STREAM ? 'standard output' : clash}`);
  return targets.includes(STANDARD_STREAM) ? () => {} : (text) => process.stdout.write(text);
}

export type Append = (texts: Iterable<string | Uint8Array>) => Promise<void>;

/** Gives `use` the means to add text to a file, which changes only if `use` succeeds. With no path it gives none. */
export function withSideFile(path: string | undefined, use: (append?: Append) => Promise<void>): Promise<void> {
  if (path === undefined) return use();
  return withOutput(path, (sink) => {
    // The callback of the write that failed reports it.
    sink.on('error', () => {});
    return use(async (texts) => {
      for (const text of texts) {
        await new Promise<void>((done, fail) => sink.write(text, (error) => (error ? fail(error) : done())));
      }
    });
  });
}

/** The text of a model's COM line. */
export function commandLine({ program, words }: { program: string; words: readonly string[] }): string {
  return [program, ...words].join(' ');
}
