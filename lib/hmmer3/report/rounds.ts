// The lines of jackhmmer's report that stand between its rounds.

interface Outcome {
  /** From 1. */
  number: number;
  rowCount: number;
  rowsBefore: number;
  included: number;
  gained: number;
  converged: boolean;
  isLast: boolean;
}

/** What ends a round and, unless it is the last, opens the next. */
export function roundEnd(outcome: Outcome, nodes: number): string {
  const { number, rowCount, rowsBefore, included, gained, converged, isLast } = outcome;
  const changes = `\n@@ New targets included:   ${gained}
@@ New alignment includes: ${rowCount} subseqs (was ${rowsBefore}), including original query\n`;
  if (converged) return `${changes}@@\n@@ CONVERGED (in ${number} rounds). \n@@\n\n`;
  if (isLast) return changes;
  return `${changes}@@ Continuing to next round.\n\n@@
@@ Round:                  ${number + 1}
@@ Included in MSA:        ${rowCount} subsequences (query + ${rowCount - 1} subseqs from ${included} targets)
@@ Model size:             ${nodes} positions
@@\n\n`;
}
