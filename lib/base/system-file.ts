// What Linux tells of the process through /proc and /sys.
import { readFileSync } from 'node:fs';

/** The text of such a file; empty on a system that lacks it. */
export function readSystemFile(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
