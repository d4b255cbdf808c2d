// The stretch of a state path that one domain covers.

/** One pass through the model, from its begin state to its end state. Positions count from 1 and include both ends. */
export interface DomainPath {
  sequenceFrom: number;
  sequenceTo: number;
  modelFrom: number;
  modelTo: number;
  /** A letter per step: M (match), I (insert) or D (delete). */
  states: string;
}
