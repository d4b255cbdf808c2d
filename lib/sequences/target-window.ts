// A long target is searched in windows that overlap. Places count from 0, on the DNA as given.
import type { describeSequence, Origin } from './batch.js';

export interface TargetWindow {
  /** The residues of the sequence before it. */
  before: number;
  /** How many of its residues the window before has too, and how many the next. */
  repeated: number;
  passedOn: number;
  isLast: boolean;
  /** With the last: what a search tells of the sequence. */
  whole?: ReturnType<typeof describeSequence> & { residues?: string };
  /** If only one is to be searched. */
  strand?: Origin['strand'];
}

/** Residues of a window that one model could not search on one strand, since its neighbours' bear on them. */
export interface Gap {
  modelIndex: number;
  strand: Origin['strand'];
  from: number;
  to: number;
  /** Otherwise it goes on in the next window. */
  isClosed: boolean;
}
