// The comment lines that open a report. Pipelines read the version from line 2, and Biopython needs the semicolon
// and address after it, both rules, and only `# label: value` lines between them.
import { fixed } from '../../base/numbers.js';
import { printable } from '../../base/text.js';
import { VERSION } from '../../base/version.js';

const COMPATIBLE = `(compatible, hmmstream ${VERSION})`;
export const RELEASE = `3.3.2 ${COMPATIBLE}`;

const RULE = `#${' -'.repeat(36)}\n`;

export interface Title {
  /** HMMER's name for the program, from which parsers know the layout. */
  name: string;
  purpose: string;
}

/** As many lines as HMMER's, for the scripts that count them. */
export function banner({ name, purpose }: Title): string {
  const release = name.startsWith('esl-') ? `Easel 0.48 ${COMPATIBLE}` : `HMMER ${RELEASE}; http://hmmer.org/`;
  return `# ${name} :: ${purpose}\n# ${release}\n`
    + `# This is hmmstream, an independent implementation of HMMER's methods.\n# It is free software.\n${RULE}`;
}

/** A label, without its colon, and a value. One whose value is undefined is left out. */
export type Setting = readonly [label: string, value: string | number | undefined];

/** The banner, the settings, a rule and a blank line. A value that starts with `<=` hangs out to the left. */
export function preamble(title: Title, settings: readonly Setting[], valueColumn = 36): string {
  const lines = settings.filter(([, value]) => value !== undefined).map(([label, value]) => {
    const shown = printable(String(value));
    return `${`# ${label}: `.padEnd(valueColumn - (shown.startsWith('<= ') ? 4 : 1))}${shown}\n`;
  });
  return `${banner(title)}${lines.join('')}${RULE}\n`;
}

/** In seconds. */
export interface Times {
  user: number;
  system: number;
  elapsed: number;
}

function clock(seconds: number): string {
  const hundredths = Math.round(100 * seconds);
  const [hours, minutes] = [Math.floor(hundredths / 360_000), Math.floor(hundredths / 6000) % 60];
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return `${twoDigits(hours)}:${twoDigits(minutes)}:${fixed(hundredths % 6000 / 100, 2).padStart(5, '0')}`;
}

export const NO_TIME: Times = { user: 0, system: 0, elapsed: 0 };

export function cpuTimeLine({ user, system, elapsed }: Times): string {
  return `# CPU time: ${fixed(user, 2)}u ${fixed(system, 2)}s ${clock(user + system)} Elapsed: ${clock(elapsed)}\n`;
}
