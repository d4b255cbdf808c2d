// The stage that writes a table of domains.
import { tsvHeader, tsvRows } from '../lib/report/tsv.js';
import type { AlignedHit, HitRecord } from '../lib/results/records.js';
import { createHitStage } from './core/hit-stage.js';
import type { Stage } from './core/stage.js';

export interface FormatTsvOptions {
  /** Adds strand, frame, dna_from and dna_to. By default they are added if the first hit has a place on DNA. */
  dnaColumns?: boolean;
}

/** Writes a header row, then a row for each reported domain as its hit arrives. */
export function formatTsv({ dnaColumns }: FormatTsvOptions = {}): Stage<HitRecord | AlignedHit, Uint8Array> {
  let withDna: boolean | undefined;
  return createHitStage<Uint8Array>({
    name: 'formatTsv',
    bytesOut: true,
    transform(hit) {
      if (withDna !== undefined) return [tsvRows(hit, withDna)];
      withDna = dnaColumns ?? hit.sequence.origin !== undefined;
      return [tsvHeader(withDna) + tsvRows(hit, withDna)];
    },
    flush: () => (withDna === undefined ? [tsvHeader(dnaColumns ?? false)] : []),
  });
}
