// A model's annotation, such as CS or RF, laid along a domain's path.
import { printable } from '../base/text.js';
import type { ShownDomain } from './engine.js';

/** `filler` stands at inserts. */
export function annotationRow(annotation: string, { states, modelFrom }: ShownDomain, filler: string): string {
  let row = '';
  for (let step = 0, node = modelFrom - 1; step < states.length;) {
    const insert = states.indexOf('I', step);
    const end = insert < 0 ? states.length : insert;
    row += annotation.slice(node, node += end - step);
    for (step = end; states[step] === 'I'; step++) row += filler;
  }
  return printable(row);
}
