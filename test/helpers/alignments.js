import { Readable } from 'node:stream';
import { ModelBuilder } from '#lib/hmmer2/building/builder';
import { toRow } from '#lib/training/rows';
import { readAlignments } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';

export const alignmentOf = (texts, header = {}) =>
  ({ ...header, rows: texts.map((text, index) => ({ name: `row${index + 1}`, text })) });

export const rowsOf = (texts) => alignmentOf(texts).rows.map(toRow);

export const parseAlignments = (input, options) =>
  collect(input instanceof Readable ? input : feed(input), readAlignments(options));

/** Runs an interruptible computation to its end. */
export function finish(work) {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}

export const build = (alignment, options) =>
  finish(new ModelBuilder(options).build(Array.isArray(alignment) ? alignmentOf(alignment) : alignment));

/** The default tolerance is a few roundings to single precision. */
export function assertClose(t, actual, expected, tolerance = 1e-6) {
  const close = actual.length === expected.length
    && [...actual].every((value, index) => Math.abs(value - expected[index]) <= tolerance);
  t.true(close, `${[...actual]} should be close to ${[...expected]}`);
}
