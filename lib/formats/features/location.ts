// The locations of the INSDC feature table, such as complement(join(<1..206,4300..4511)).
import type { Span } from '../../sequences/batch.js';

export interface LocatedSpan extends Span {
  /** Whether the feature goes on below `from` (<) or above `to` (>). */
  isOpenBelow?: boolean;
  isOpenAbove?: boolean;
  /** It lies on another record. */
  isRemote?: boolean;
}

const TOKEN = /(complement|join|order)\(|[,)]|[^,)]+/g;
const RANGE = /^(?<remote>[\w.]+:)?(?<first>[<>]?)(?<from>\d+)(?:\.\.(?<last>[<>]?)(?<to>\d+))?$/;

function spansOf(token: string, circumference?: number): LocatedSpan[] | undefined {
  const range = RANGE.exec(token)?.groups;
  if (!range) return undefined;
  const [from, to] = [range.from, range.to ?? range.from].map(Number);
  const below = { strand: '+', from, isOpenBelow: range.first === '<', isRemote: Boolean(range.remote) } as const;
  const above = { strand: '+', to, isOpenAbove: (range.last ?? range.first) === '>' } as const;
  if (from < 1 || to < 1) return undefined;
  if (from <= to) return [{ ...below, ...above }];
  // Plasmid editors write a range across the origin without a join.
  return circumference && from <= circumference ? [{ ...below, to: circumference }, { ...above, from: 1 }] : undefined;
}

const flipped = (span: LocatedSpan): LocatedSpan => ({ ...span, strand: span.strand === '+' ? '-' : '+' });

const complementFrom = (start: number, spans: LocatedSpan[]): LocatedSpan[] =>
  [...spans.slice(0, start), ...spans.slice(start).reverse().map(flipped)];

/** The spans in the order in which they are read, or undefined if this is no location of bases. */
export function parseLocation(text: string, circumference?: number): LocatedSpan[] | undefined {
  let spans: LocatedSpan[] = [];
  const open: { operator: string; start: number }[] = [];
  let wantsOperand = true;
  for (const [token, operator] of text.replace(/\s/g, '').matchAll(TOKEN)) {
    const isPunctuation = token === ',' || token === ')';
    if (isPunctuation === wantsOperand || (isPunctuation && open.length === 0)) return undefined;
    wantsOperand = Boolean(operator) || token === ',';
    if (operator) {
      open.push({ operator, start: spans.length });
    } else if (token === ')') {
      const closed = open.pop();
      if (closed?.operator === 'complement') spans = complementFrom(closed.start, spans);
    } else if (token !== ',') {
      const more = spansOf(token, circumference);
      if (!more) return undefined;
      spans.push(...more);
    }
  }
  return open.length === 0 && !wantsOperand ? spans : undefined;
}
