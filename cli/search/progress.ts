// The status line of a long search.
import type { Progress } from '../../transforms/search/score.js';
import { addedIn, type FlagTable, mayHave, type ParsedFlags, toggle } from '../flags/flags.js';
import { isLoggingStatus, isWatched, logStatus, showStatus } from '../process/messages.js';
import type { SequenceSource } from '../files/sources.js';

export const PROGRESS_FLAG = addedIn(3, {
  '--progress': toggle('write progress to standard error as plain lines, for a log'),
});

export function obeyProgressFlag(flags: Pick<ParsedFlags<FlagTable>, 'given'>): void {
  if (mayHave<typeof PROGRESS_FLAG>(flags).has('--progress')) logStatus();
}

const FIRST_AFTER_MS = 500;
const EVERY_MS = 200;

function rounded(count: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(count, 1)) / 3), 4);
  return power === 0 ? count.toFixed(0) : `${(count / 1000 ** power).toPrecision(3)}${' kMGT'[power]}`;
}

function clock(seconds: number): string {
  const twoDigits = (value: number): string => String(Math.floor(value % 60)).padStart(2, '0');
  const hours = seconds < 3600 ? '' : `${Math.floor(seconds / 3600)}:`;
  return `${hours}${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}

/** `share` is how much of the work is done, if that is known. */
function describeProgress({ sequences, residues, candidates }: Progress, seconds: number, share?: number): string {
  const speed = `${rounded(residues / seconds)} residues/s`;
  const parts = [`${rounded(sequences)} sequences`, speed, `~${rounded(candidates)} hits`];
  if (share) parts.push(`${Math.floor(100 * share)}%`, `${clock(Math.ceil(seconds * (1 - share) / share))} left`);
  return parts.join('  ');
}

/** Shows what `describe` makes of its arguments now and then; undefined when nobody would see it. */
function statusListener<Facts>(
  describe: (facts: Facts, seconds: number) => string,
): ((facts: Facts) => void) | undefined {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  // A log keeps its own pace, and must end with the latest.
  if (isLoggingStatus()) return (facts) => showStatus(describe(facts, seconds()));
  if (!isWatched()) return undefined;
  let due = Math.max(started, FIRST_AFTER_MS) + EVERY_MS;
  return (facts) => {
    const now = performance.now();
    if (now < due) return;
    due = now + EVERY_MS;
    showStatus(describe(facts, seconds()));
  };
}

export function loadingListener(): ((models: number) => void) | undefined {
  return isLoggingStatus() ? undefined : statusListener((models: number) => `loading: ${rounded(models)} models`);
}

/** A listener for `score`. Bytes are read ahead of the search, so only a share of them counts as done. */
export function progressListener(source: SequenceSource, prefix = ''): ((progress: Progress) => void) | undefined {
  return statusListener((progress: Progress, seconds) => {
    const { bytesRead, totalBytes } = source.progress();
    const share = progress.share ?? (totalBytes && (progress.shareOfInput ?? 0) * bytesRead / totalBytes);
    return prefix + describeProgress(progress, seconds, share);
  });
}
