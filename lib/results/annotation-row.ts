// A model's annotation, such as CS or RF, laid along a domain's path.
import { printable } from '../base/text.js';
import type { ShownDomain } from './engine.js';

/** `filler` stands at inserts. */
export function annotationRow(annotation: string, { states, modelFrom }: ShownDomain, filler: string): string {
  let next = modelFrom - 1;
  return printable(states.replace(/I+|[^I]+/g, (run) =>
    (run[0] === 'I' ? filler.repeat(run.length) : annotation.slice(next, next += run.length))));
}
