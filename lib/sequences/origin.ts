// Carries positions on a strand, an open reading frame or a CDS back to the DNA as it was given.
import type { Origin, Span } from './batch.js';

export const spanLength = ({ from, to }: Omit<Span, 'strand'>): number => to - from + 1;
export const totalLength = (spans: readonly Span[]): number => spans.reduce((sum, span) => sum + spanLength(span), 0);
export const firstBase = ({ strand, from, to }: Span): number => (strand === '+' ? from : to);
const lastBase = ({ strand, from, to }: Span): number => (strand === '+' ? to : from);

/** The origin of a CDS with these spans. On the minus strand it has a frame only if the DNA's length is known. */
export function cdsOrigin(dnaName: string, spans: Span[], dnaLength = 0): Origin {
  const [{ strand }, start] = [spans[0], firstBase(spans[0])];
  const before = strand === '+' ? start - 1 : dnaLength - start;
  return { strand, ...(before >= 0 && { frame: before % 3 + 1 }), start, cds: { dnaName, spans } };
}

/** Of the spans read end to end, the bases from `start` up to `end`, counted from 0. */
export function sliceSpans(spans: readonly Span[], start: number, end: number): Span[] {
  let passed = 0;
  return spans.flatMap((span) => {
    const { strand, from, to } = span;
    const [head, tail] = [Math.max(start - passed, 0), Math.max(passed + spanLength(span) - end, 0)];
    passed += spanLength(span);
    if (head + tail >= spanLength(span)) return [];
    const [below, above] = strand === '+' ? [head, tail] : [tail, head];
    return [{ strand, from: from + below, to: to - above }];
  });
}

/** The bases of residues `first` to `last`, in reading order: one span, or one for each exon that they touch. */
export function dnaSpans({ strand, frame, start, cds }: Origin, first: number, last: number): Span[] {
  const bases = frame === undefined && !cds ? 1 : 3;
  const [before, through] = [(first - 1) * bases, last * bases];
  if (cds) {
    // A /translation may be longer than its location.
    return sliceSpans(cds.spans, Math.min(before, totalLength(cds.spans) - 1), through);
  }
  const [from, to] = strand === '+' ? [start + before, start + through - 1] : [start - through + 1, start - before];
  return [{ strand, from, to }];
}

/** The strand and the ends of those bases. `from` ≤ `to` on either strand, unless they cross a circle's origin. */
export function dnaPlace(origin: Origin, first: number, last: number): Span {
  const spans = dnaSpans(origin, first, last);
  const [{ strand }, head, tail] = [spans[0], firstBase(spans[0]), lastBase(spans[spans.length - 1])];
  return strand === '+' ? { strand, from: head, to: tail } : { strand, from: tail, to: head };
}

/** The ends of a whole CDS or open reading frame of `length` residues. A CDS takes in its stop codon. */
export function readingFramePlace(origin: Origin, length: number): Span | undefined {
  if (!origin.cds && origin.frame === undefined) return undefined;
  return dnaPlace(origin, 1, origin.cds ? Math.ceil(totalLength(origin.cds.spans) / 3) : length);
}

/**
 * `first-last`, as it follows a sequence's name. A strand or a reading frame bears its DNA's name, and so counts in
 * bases, which descend on the minus strand. A CDS has a name of its own.
 */
export function namedRange(origin: Origin | undefined, first: number, last: number): string {
  if (!origin || origin.cds) return `${first}-${last}`;
  const [span] = dnaSpans(origin, first, last);
  return `${firstBase(span)}-${lastBase(span)}`;
}

/** What tells a reverse strand or a reading frame from the DNA whose name it bears: `/first-last`. */
export function nameSuffix({ origin, length }: { origin?: Origin; length: number }): string {
  const isDerived = origin && !origin.cds && (origin.strand === '-' || origin.frame !== undefined);
  return isDerived ? `/${namedRange(origin, 1, length)}` : '';
}
