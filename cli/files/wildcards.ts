// Expands * and ? in operands, as a Unix shell would. Windows' shells leave that to each program.
import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';

const WILDCARD = /[*?]/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || '.').sort();
  } catch {
    return [];
  }
}

/** As on Windows, case does not count. A hidden name, such as a draft's, needs its dot spelt out. */
function matches(folder: string, step: string): string[] {
  if (!WILDCARD.test(step)) return [join(folder, step)];
  const source = step.replace(/[$()+.[\]^{|}]/g, '\\$&').replaceAll('?', '.').replace(/\*+/g, '.*');
  const pattern = new RegExp(`^${step.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 'iu');
  return namesIn(folder).filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

/** The paths that a word stands for, in the order of their names; or the word itself, if there are none. */
export function expandWildcards(word: string): string[] {
  const { root } = parse(word);
  const rest = word.slice(root.length);
  if (!WILDCARD.test(rest)) return [word];
  const paths = rest.split(/[/\\]/)
    .reduce((folders, step) => folders.flatMap((folder) => matches(folder, step)), [root]).filter(existsSync);
  return paths.length > 0 ? paths : [word];
}
