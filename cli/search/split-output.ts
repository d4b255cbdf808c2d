// An output whose name has {sample}, {model} or {query}: a file for each. Hits wait, on disk if they are many, until
// the search has ended. So one file is open at a time, and a search that fails changes none.
import { Readable, Writable } from 'node:stream';
import {
  footprint, type Hit, type HitRecord, type SearchEnd, type SearchStart, type Summary,
} from '../../lib/results/records.js';
import { type MemoryOptions, Spool } from '../../transforms/io/spool.js';
import type { NamePattern } from '../files/name-pattern.js';

/** The indexes of a file's sample and model; 0 for what its name does not tell. */
type Place = [sample: number, model: number];

const SUMMARY_BYTES = 500;

const comparePlaces = (a: Place, b: Place): number => a[0] - b[0] || a[1] - b[1];

/** `write` is given the records of a search that found only what belongs in that file. */
export function splitOutput(
  pattern: NamePattern, options: MemoryOptions, write: (path: string, records: Readable) => Promise<void>,
): Writable {
  const [bySample, byModel] = [pattern.fields.includes('sample'), pattern.fields.some((field) => field !== 'sample')];
  const waiting = new Spool<[Place, Hit | Summary]>(options, ([a], [b]) => comparePlaces(a, b));
  const samples = new Map<string | undefined, Pick<SearchEnd, 'sequences' | 'residues'> & { index: number }>();
  let start: SearchStart;
  let end: SearchEnd;

  function take(record: HitRecord): void {
    if (record.type === 'start') {
      start = record;
      if (bySample) start.samples?.forEach((name, index) => samples.set(name, { index, sequences: 0, residues: 0 }));
    } else if (record.type === 'end') {
      end = record;
    } else {
      const sample = samples.get(record.sequence?.sample);
      const place: Place = [sample?.index ?? 0, byModel ? record.model?.index ?? 0 : 0];
      if (record.model) waiting.add([place, record], record.type === 'hit' ? footprint(record) : SUMMARY_BYTES);
      if (record.type !== 'summary' || !sample) return;
      sample.sequences++;
      sample.residues += record.sequence?.length ?? 0;
    }
  }

  async function writeAll(): Promise<void> {
    const sorted = waiting.drain();
    let next = sorted.next();
    function* places(): Generator<Place> {
      // Of all pairs, most would be empty.
      while (bySample && byModel && !next.done) yield next.value[0];
      const count = bySample && byModel ? 0 : bySample ? samples.size : start.models.length;
      for (let index = 0; index < count; index++) yield bySample ? [index, 0] : [0, index];
    }
    function* recordsAt(place: Place, sample?: string): Generator<HitRecord> {
      yield sample === undefined ? start : { ...start, samples: [sample] };
      for (; !next.done && comparePlaces(next.value[0], place) === 0; next = sorted.next()) yield next.value[1];
      const { sequences, residues } = samples.get(sample) ?? end;
      yield { ...end, sequences, residues };
    }
    for (const place of places()) {
      const [sample, model] = [bySample ? start.samples?.[place[0]] : undefined, start.models[place[1]].name];
      await write(pattern.nextPath({ sample, model, query: model }), Readable.from(recordsAt(place, sample)));
    }
  }

  return new Writable({
    objectMode: true,
    write(record: HitRecord, _encoding, done) {
      try {
        take(record);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
    final: (done) => void writeAll().then(() => done(), done),
    destroy(error, done) {
      waiting.close();
      done(error);
    },
  });
}
