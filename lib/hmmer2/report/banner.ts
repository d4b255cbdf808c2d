// The lines that open every program's report. Pipelines read the first word of line 1 and the second of line 2,
// and BioPerl needs the parenthesis to follow the version at once.
import { printable } from '../../base/text.js';
import { VERSION } from '../../base/version.js';

const dashes = (count: number): string => `${'- '.repeat(count - 1)}-\n`;

const RULE = dashes(32);

export function banner(title: string): string {
  return `${title}\nHMMER 2.3.2 (compatible; hmmstream ${VERSION})\n${dashes(36)}`;
}

/** A label and its value; one whose value is undefined is left out. */
export type Setting = readonly [label: string, value: string | number | undefined];

/** The banner, the settings with their labels padded to `labelWidth`, and the rule. */
export function preamble(title: string, labelWidth: number, settings: readonly Setting[]): string {
  const lines = settings
    .filter(([, value]) => value !== undefined)
    .map(([label, value]) => `${label.padEnd(labelWidth)}${printable(String(value))}\n`);
  return banner(title) + lines.join('') + RULE;
}
